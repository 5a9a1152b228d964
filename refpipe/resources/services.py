"""Crossref, arXiv and ADS as resources."""

import dagster as dg
from pydantic import Field

from refpipe.online.session import Overrides, Session
from refpipe.resources.partitions import chosen_years

STAGES_WITH_SERVICES = ("read_records", "read_references", "ask_services")


class ServiceResource(dg.ConfigurableResource):
    """Sets up a service's client for a run. The ADS token is no field, so that Dagster neither shows nor stores it."""

    url: str | None = Field(
        default=None, description="Scheme and host. Default: REFPIPE_<SERVICE>_URL, or the service's own."
    )
    limit: str | None = Field(default=None, description="Such as 1/3s or 10/1s,3 (requests/seconds,at once).")
    timeout: float | None = Field(default=None, description="Seconds to wait for a reply.")


SERVICE_RESOURCES = {key: ServiceResource() for key in ("crossref", "crossref_xml", "arxiv", "ads")}


def lend_services(context: dg.AssetExecutionContext, session: Session) -> None:
    for key in SERVICE_RESOURCES:
        resource = getattr(context.resources, key)
        session.overrides[key] = Overrides(resource.url, resource.limit, resource.timeout)
    session.years = chosen_years(context.instance, context.run.tags)
