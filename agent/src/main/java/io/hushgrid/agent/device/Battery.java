package io.hushgrid.agent.device;

/** A store that can also feed in, as negative power. */
public record Battery(
    String id,
    double chargeKw,
    double dischargeKw,
    double chargeEfficiency,
    double dischargeEfficiency,
    Store store)
    implements Device {}
