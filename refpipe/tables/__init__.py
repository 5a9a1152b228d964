"""Every table and view of a project."""

from refpipe.tables import evaluation, graph, inputs, links, notices, online, publishing
from refpipe.tables.declare import Table, View

TABLES: dict[str, Table] = {
    table.name: table
    for module in (inputs, links, online, graph, notices, evaluation, publishing)
    for table in module.TABLES
}
VIEWS: tuple[View, ...] = (*graph.VIEWS, *notices.VIEWS, *online.VIEWS, *evaluation.VIEWS)
