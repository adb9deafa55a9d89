package io.hushgrid.agent.service;

import io.hushgrid.agent.rolling.DeviceEvent;
import io.hushgrid.schemas.KnownSchema;
import io.hushgrid.schemas.RecordCodec;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A record of a host's own events topic. Its schema describes each field. */
record HouseholdEvent(String agent, @Nullable Instant at, Change change) {
  static final RecordCodec<HouseholdEvent> CODEC =
      new RecordCodec<>(
          KnownSchema.load(HouseholdEvent.class, "household-events.v1.avsc"), HouseholdEvent.class);

  sealed interface Change {
    /** Makes the change, or refuses it as the same request would be. */
    void apply(String agent, Instant at, AgentChanges changes, Horizon present);
  }

  record PutHousehold(@Nullable String pool, @Nullable String devices) implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      changes.put(
          AgentChanges.Wanted.checked(
              agent,
              pool,
              devices == null ? null : devices.getBytes(StandardCharsets.UTF_8),
              present));
    }
  }

  record RemoveHousehold() implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      changes.remove(agent);
    }
  }

  record CarPluggedIn(
      String device,
      @Nullable Double energyKwh,
      @Nullable Instant departure,
      @Nullable Double maxKw)
      implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      require("energyKwh", energyKwh, 0);
      require("maxKw", maxKw, 0);
      changes.report(
          agent, device, new DeviceEvent.PlugIn(at, energyKwh, departure, maxKw), present);
    }
  }

  record CarUnplugged(String device) implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      changes.report(agent, device, new DeviceEvent.Unplug(at), present);
    }
  }

  record ChargeNow(String device) implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      changes.report(agent, device, new DeviceEvent.ChargeNow(at), present);
    }
  }

  record LevelMeasured(String device, double levelKwh) implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      require("levelKwh", levelKwh, 0);
      changes.report(agent, device, new DeviceEvent.Level(at, levelKwh), present);
    }
  }

  record TemperatureMeasured(String device, double temperatureC) implements Change {
    @Override
    public void apply(String agent, Instant at, AgentChanges changes, Horizon present) {
      require("temperatureC", temperatureC, -InputLimits.MAX_MAGNITUDE);
      changes.report(agent, device, new DeviceEvent.Temperature(at, temperatureC), present);
    }
  }

  private static void require(String field, @Nullable Double value, double least) {
    if (value != null && !(value >= least && value <= InputLimits.MAX_MAGNITUDE)) {
      throw new BadInputException(
          field
              + " is a number from "
              + (long) least
              + " to "
              + (long) InputLimits.MAX_MAGNITUDE
              + ", not "
              + value);
    }
  }
}
