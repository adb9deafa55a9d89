package io.hushgrid.agent.service;

import io.hushgrid.agent.ocpp.MeterValues;
import io.hushgrid.agent.rolling.DeviceReading;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.access.Roles;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jspecify.annotations.Nullable;

/**
 * What devices have measured. None of it reaches a shared topic, a log or a metric, but for counts
 * of refusals.
 */
@Path("/api")
@Produces(MediaType.APPLICATION_JSON)
public class ReadingsResource {
  private final Callers callers;
  private final AgentChanges changes;
  private final Hosting hosting;
  private final MeterRegistry registry;

  /**
   * What became of some readings, all of which is on disk.
   *
   * @param taken Those that count, now or from before.
   * @param stoppedAfterLine The last line that was read, if too many were refused to go on.
   */
  public record ReadingsResult(
      int taken, List<RefusedReading> refused, @Nullable Integer stoppedAfterLine) {}

  /** A reading that changed nothing, counted from 1. */
  public record RefusedReading(int line, String reason, String problem) {}

  ReadingsResource(Callers callers, AgentChanges changes, Hosting hosting, MeterRegistry registry) {
    this.callers = callers;
    this.changes = changes;
    this.hosting = hosting;
    this.registry = registry;
  }

  @POST
  @Path("readings")
  @RolesAllowed(Roles.RUN)
  @Operation(
      summary = "Takes many readings",
      description =
          "NDJSON of up to 8 MiB. Each line has `agent`, `device`, `at`, and any of `powerKw`, `importKwh`, `exportKwh`, `levelKwh`, `socPercent` and `temperatureC`.")
  public ReadingsResult many(@Nullable InputStream body) throws IOException {
    return load(body, null);
  }

  ReadingsResult own(String id, @Nullable InputStream body) throws IOException {
    callers.admit(id);
    return load(body, id);
  }

  ReadingsResult ocpp(String id, String device, byte @Nullable [] body) {
    callers.admit(id);
    MeterValues sent = MeterValues.parse(body == null ? new byte[0] : body);
    Load load = new Load();
    for (int i = 0; i < sent.values().size(); i++) {
      MeterValues.Taken one = sent.values().get(i);
      DeviceReading.Values values =
          new DeviceReading.Values(
              one.powerKw(), one.importKwh(), one.exportKwh(), null, one.socPercent(), null);
      if (!values.isEmpty()) {
        load.add(i + 1, new DeviceReading(id, device, one.at(), values, true));
      }
    }
    ReadingsResult result = load.finish(null);
    Optional.ofNullable(sent.leftAt())
        .ifPresent(at -> changes.unplugIfThere(id, device, at, hosting.presentHorizon()));
    return result;
  }

  private ReadingsResult load(@Nullable InputStream body, @Nullable String agent)
      throws IOException {
    InputStream in = new BufferedInputStream(body == null ? InputStream.nullInputStream() : body);
    Load load = new Load();
    int number = 0;
    byte[] line = BulkLoad.nextLine(in);
    for (;
        line != null && load.refused.size() < BulkLoad.MOST_REFUSED;
        line = BulkLoad.nextLine(in)) {
      number++;
      try {
        if (!new String(line, StandardCharsets.ISO_8859_1).isBlank()) {
          load.add(number, DeviceReading.parse(line, agent));
        }
      } catch (BadInputException e) {
        load.refuse(number, DeviceReading.Fault.UNREADABLE, String.valueOf(e.getMessage()));
      }
    }
    return load.finish(line == null ? null : number);
  }

  /** Readings, taken a batch at a time. */
  private final class Load {
    private final Map<Integer, DeviceReading> batch = new LinkedHashMap<>();
    private final List<RefusedReading> refused = new ArrayList<>();
    private int taken;

    void add(int line, DeviceReading reading) {
      batch.put(line, reading);
      if (batch.size() == HostWrites.BATCH) {
        apply();
      }
    }

    void refuse(int line, DeviceReading.Fault fault, String problem) {
      refused.add(new RefusedReading(line, fault.label(), problem));
      registry.counter("hushgrid.agent.readings.refused", "reason", fault.label()).increment();
    }

    private void apply() {
      Iterator<DeviceReading.Fate> fates =
          changes.read(List.copyOf(batch.values()), hosting.presentHorizon()).iterator();
      for (int line : batch.keySet()) {
        DeviceReading.Fate fate = fates.next();
        if (fate.fault() == null) {
          taken++;
        } else {
          refuse(line, fate.fault(), fate.problem());
        }
      }
      batch.clear();
    }

    ReadingsResult finish(@Nullable Integer stoppedAfterLine) {
      apply();
      refused.sort(Comparator.comparingInt(RefusedReading::line));
      return new ReadingsResult(taken, refused, stoppedAfterLine);
    }
  }
}
