package io.hushgrid.agent.rolling;

import io.hushgrid.agent.ocpp.Charger;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A car's stay as its events tell it, which stands in for the stated one.
 *
 * @param arrival When it was plugged in.
 * @param departure When it leaves, or left.
 * @param maxKw The most that it draws.
 * @param charger What it has said of its station; null if nothing.
 */
record Session(Instant arrival, Instant departure, double maxKw, @Nullable Charger charger) {}
