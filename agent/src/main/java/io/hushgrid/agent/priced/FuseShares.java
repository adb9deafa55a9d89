package io.hushgrid.agent.priced;

import io.hushgrid.agent.flex.BoxLimits;
import io.hushgrid.agent.flex.DeviceLimits;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.PricedAnswers;
import io.hushgrid.agent.flex.Shortfall;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Keeps a fuse under the methods that plan each device alone. */
public final class FuseShares {
  private FuseShares() {}

  /**
   * A safe subset: stores and devices with rules keep to one frugal schedule, and the others each
   * get a part of the room that is left.
   */
  public static List<DeviceLimits> of(
      PricedHome home, List<DeviceModel> models, FuseRoom fuse, List<Shortfall> shortfalls) {
    int periods = fuse.mostKw().length;
    PricePoint flat =
        new PricePoint(DoubleStream.generate(() -> 1).limit(periods).toArray(), 1e-7, 1e-5, false);
    PricedAnswers.Planned frugal =
        home.committed(new Commitment(new Wave(0, 0, flat), true, 0))
            .plan(
                new Mix(
                    Set.of(), List.of(), List.of(), List.of(flat), new long[] {Mix.WHOLE_WEIGHT}));
    shortfalls.addAll(frugal.shortfalls());
    double[] totalKw = new double[periods];
    frugal
        .schedules()
        .forEach(schedule -> Arrays.setAll(totalKw, t -> totalKw[t] + schedule.kw()[t]));
    List<DeviceModel> free =
        models.stream().filter(model -> model instanceof EnergyModel && !model.hasRule()).toList();
    List<DeviceLimits> limits = new ArrayList<>();
    for (DeviceModel model : models) {
      DeviceSchedule schedule = frugal.schedules().get(limits.size());
      double[] kw = schedule.kw();
      double total = Arrays.stream(kw).sum();
      shortfalls.add(Shortfall.ofMethod(schedule.device()));
      limits.add(
          free.contains(model)
              ? new BoxLimits(
                  IntStream.range(0, periods)
                      .mapToDouble(
                          t ->
                              Math.min(
                                  kw[t],
                                  Math.max(
                                      model.minKw()[t],
                                      kw[t] - (totalKw[t] - fuse.leastKw()[t]) / free.size())))
                      .toArray(),
                  IntStream.range(0, periods)
                      .mapToDouble(
                          t ->
                              Math.max(
                                  kw[t],
                                  Math.min(
                                      model.maxKw()[t],
                                      kw[t] + (fuse.mostKw()[t] - totalKw[t]) / free.size())))
                      .toArray(),
                  total,
                  total)
              : BoxLimits.exactly(kw));
    }
    return limits;
  }
}
