package io.hushgrid.agent.device;

/** The paper's agent: a fixed energy, within power bounds in each period. */
public record Flexible(String id, double[] minKw, double[] maxKw, double energyKwh)
    implements Device {}
