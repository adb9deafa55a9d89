package io.hushgrid.agent.rolling;

import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.ocpp.Charger;
import java.util.List;

/**
 * What a car is to draw from now until it leaves.
 *
 * @param draw At least one stretch, each beginning where the last ends.
 * @param maxKw The most that it can draw.
 * @param charger What is known of its station, or else the usual.
 */
public record Charge(List<Stretch> draw, double maxKw, Charger charger) {}
