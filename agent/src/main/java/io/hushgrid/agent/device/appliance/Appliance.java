package io.hushgrid.agent.device.appliance;

import io.hushgrid.agent.device.Carried;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.DeviceEntry;
import io.hushgrid.agent.device.FieldRules;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.Stretch;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.agent.model.ChargingRules;
import io.hushgrid.agent.model.DeviceModel;
import io.hushgrid.agent.model.StartModel;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.document.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * One unbroken run, which starts on a period's start.
 *
 * @param id Its name within its agent.
 * @param profileKw Its power in each period of the run.
 * @param earliest It starts then or later.
 * @param latest It is done by then.
 * @param plannedStart When the last adopted schedule starts it; null if none does. Once that has
 *     passed, it stands.
 */
public record Appliance(
    String id, double[] profileKw, Instant earliest, Instant latest, @Nullable Instant plannedStart)
    implements Device, Carried {
  /** Reads its entry. */
  public static Appliance read(DeviceEntry entry) {
    entry.allow("profileKw earliest latest");
    return new Appliance(
        entry.id(),
        entry.get("profileKw").items().stream().mapToDouble(Value::number).toArray(),
        entry.time("earliest"),
        entry.time("latest"),
        null);
  }

  @Override
  public void check(FieldRules rules) {
    rules.require(
        Arrays.stream(profileKw).anyMatch(kw -> kw > 0) && profileKw.length <= Horizon.MAX_PERIODS,
        "profileKw",
        () -> "give its power in each period of one run, such as [2, 0.3, 1.5]");
    rules.amount("profileKw", profileKw);
    Duration run = rules.horizon().step().multipliedBy(profileKw.length);
    rules.require(
        !latest.isBefore(earliest.plus(run)),
        "latest",
        () ->
            "the run takes "
                + run.toMinutes()
                + " minutes; give "
                + rules.horizon().format(earliest.plus(run))
                + " or later");
  }

  /**
   * A run that need not end within the horizon waits for a later one, unless it would then be too
   * late to start.
   */
  @Override
  public DeviceModel model(RunConditions run) {
    int periods = run.horizon().periods();
    double planned = plannedStart == null ? Double.NaN : run.periodsUntil(plannedStart);
    if (planned < 0) {
      return starting((int) Math.round(planned), periods);
    }
    RunConditions rounding = fitsRounded(run) ? run : run.unrounded();
    double end = end(rounding);
    int first = (int) Math.min(periods, first(rounding));
    int last = (int) Math.min(end, periods) - profileKw.length;
    if (last < first && (end <= 0 || end - profileKw.length >= periods)) {
      return starting(periods, periods);
    }
    double lateKw = Arrays.stream(profileKw).skip((long) Math.max(0, end - first)).sum();
    List<Shortfall> shortfalls = new ArrayList<>();
    Shortfall.note(shortfalls, id, "energy before latest", lateKw * run.horizon().hours());
    int kept = Double.isNaN(planned) ? -1 : (int) Math.round(planned);
    return new StartModel(id, profileKw, first, Math.max(first, last), kept, periods, shortfalls);
  }

  private StartModel starting(int start, int periods) {
    return new StartModel(id, profileKw, start, start, -1, periods, List.of());
  }

  private boolean fitsRounded(RunConditions run) {
    return end(run) - first(run) >= profileKw.length;
  }

  /** The first period that it may run in. */
  private double first(RunConditions run) {
    return Math.ceil(run.periodsUntil(run.roundedUp(earliest)));
  }

  /** The period by whose start it is done. */
  private double end(RunConditions run) {
    return Math.floor(run.periodsUntil(run.roundedDown(latest)));
  }

  @Override
  public String powerField() {
    return "profileKw";
  }

  @Override
  public OptionalDouble amount() {
    return OptionalDouble.of(0);
  }

  @Override
  public Appliance withAmount(double amount) {
    return this;
  }

  @Override
  public Appliance resumed(double amount, List<Stretch> course, Horizon horizon) {
    long idle = Arrays.stream(profileKw).takeWhile(kw -> kw == 0).count();
    return course.stream()
        .filter(stretch -> stretch.kw() > ChargingRules.OFF_KW)
        .findFirst()
        .map(first -> Instant.ofEpochMilli(first.fromMs()).minus(horizon.step().multipliedBy(idle)))
        .map(start -> new Appliance(id, profileKw, earliest, latest, start))
        .orElse(this);
  }

  @Override
  public boolean needsItsPast() {
    return true;
  }

  @Override
  public String identity() {
    return earliest + " " + latest;
  }
}
