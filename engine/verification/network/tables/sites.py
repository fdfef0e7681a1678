"""Each site keeps to its status, its single source and its capacity."""

import numpy as np

from engine.verification.network.network_audit import NetworkAudit
from schemas.columns.fuzzy import low
from schemas.columns.kinds import ABSENT


def check(audit: NetworkAudit) -> None:
    network, is_open = audit.network, audit.is_open
    audit.require(not (is_open & network.is_closed).any(), lambda: "a closed site is open")
    audit.require(is_open[network.must_open].all(), lambda: "a site that must be open is not")
    audit.charge("sites", "fixed", is_open)
    _single_source(audit)
    _throughput(audit)


def _single_source(audit: NetworkAudit) -> None:
    network, count, flows = audit.network, audit.network.site_count, audit.lines["flows"]
    flows = flows.where(network.sites["single_source"][audit.cells(flows, "destination")])
    place = network.receiver(audit.cells(flows, "destination"), flows.product)
    pairs = np.unique(place * count + audit.cells(flows, "origin"))
    audit.require((np.bincount(pairs // count) <= 1).all(), lambda: "a site has several sources")


def _throughput(audit: NetworkAudit) -> None:
    network, sites, periods = audit.network, audit.network.sites, audit.periods
    units, volume = np.zeros(len(sites)), np.zeros((len(sites), periods))
    for direction, end, lines in (
        ("outbound", "origin", audit.lines["flows"]),
        ("inbound", "destination", audit.arrivals),
    ):
        site = audit.cells(lines, end)
        counted = lines.quantity * (sites["throughput"] == direction)[site]
        if end == "destination":
            counted *= network.receiver(site, lines.product) == site
        np.add.at(units, site, counted)
        np.add.at(volume, (site, lines.period), counted * network.products["volume"][lines.product])

    options, taken = network["site_options"], audit.is_option_taken
    capacity = low(sites["capacity"], audit.alpha)
    capacity[options["site"][taken]] = low(options["capacity"][taken], audit.alpha)
    offered = capacity[:, None] * audit.availability(np.arange(len(sites)), np.full(len(sites), ABSENT))
    audit.at_most(volume, offered, "a site's capacity", rows=np.arange(volume.size) // periods)
    stated = [site["throughput"] for site in audit.plan["sites"]]
    audit.equal(stated, volume.sum(axis=1), "a site's throughput")
    audit.charge("sites", "unit", units)
    idle = np.maximum(np.nan_to_num(offered).sum(axis=1) - volume.sum(axis=1), 0) * audit.is_in_use
    audit.book_column("sites", "idle_cost", slice(None), idle, "sites", "idle")
