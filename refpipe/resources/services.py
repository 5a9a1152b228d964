"""Crossref, arXiv and ADS as resources."""

import dagster as dg
from pydantic import Field

from refpipe.online.session import Overrides


class ServiceResource(dg.ConfigurableResource):
    """Sets up a service's client for a run. The ADS token is no field, so that Dagster neither shows nor stores it."""

    url: str | None = Field(
        default=None, description="Scheme and host. Default: REFPIPE_<SERVICE>_URL, or the service's own."
    )
    limit: str | None = Field(default=None, description="Such as 1/3s or 10/1s,3 (requests/seconds,at once).")
    timeout: float | None = Field(default=None, description="Seconds to wait for a reply.")


SERVICE_RESOURCES = {key: ServiceResource() for key in ("crossref", "crossref_xml", "arxiv", "ads")}


def service_overrides(context: dg.InitResourceContext) -> dict[str, Overrides]:
    resources = {key: getattr(context.resources, key) for key in SERVICE_RESOURCES}
    return {key: Overrides(resource.url, resource.limit, resource.timeout) for key, resource in resources.items()}
