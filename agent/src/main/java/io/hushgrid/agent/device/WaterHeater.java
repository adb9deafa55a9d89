package io.hushgrid.agent.device;

/** A tank that only takes power, and gives up heat as water is drawn. */
public record WaterHeater(String id, double maxKw, double[] drawKwh, Store store)
    implements Device {}
