package io.hushgrid.agent.flex;

/**
 * What one device does.
 *
 * @param device The device's id.
 * @param kw Its mean power in each period; negative power feeds in.
 */
public record DeviceSchedule(String device, double[] kw) {}
