package io.hushgrid.problems.sweep;

import io.hushgrid.agent.device.Household;
import io.hushgrid.problems.Instance;
import io.hushgrid.problems.Sampler;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The size and kind of a small problem, which take no solver to draw.
 *
 * @param seed What fixes it.
 * @param households From 1 to 200, and as often below 14 as above.
 * @param horizon From 8 to 48 periods, of 15 to 120 minutes.
 * @param tags Its features.
 */
public record Recipe(long seed, int households, Horizon horizon, Set<Tag> tags) {
  private static final int MOST_HOUSEHOLDS = 200;

  /** Draws each feature on its own, as far as it makes sense beside the others. */
  public static Recipe of(long seed) {
    Sampler sampler = new Sampler(seed);
    int households =
        Math.min(MOST_HOUSEHOLDS, (int) StrictMath.pow(MOST_HOUSEHOLDS + 1, sampler.between(0, 1)));
    Draw draw = new Draw(sampler, EnumSet.noneOf(Tag.class));
    draw.devices();
    draw.maybe(Tag.ALIKE, 0.25, households > 1);
    draw.maybe(Tag.NETWORK, 0.2, households >= 4);
    draw.supply();
    draw.limits();
    int hour =
        (int) (draw.has(Tag.PV) ? sampler.oneOf(6, 8, 10, 12) : sampler.oneOf(0, 6, 12, 16, 18));
    Horizon horizon =
        new Horizon(
            Instance.DEFAULT_DAY.atTime(hour, 0).toInstant(ZoneOffset.UTC),
            Duration.ofMinutes((long) sampler.oneOf(15, 30, 30, 60, 60, 120)),
            sampler.chance(0.5) ? (int) sampler.oneOf(12, 24, 24, 48) : sampler.whole(8, 48),
            ZoneOffset.UTC);
    return new Recipe(seed, households, horizon, Collections.unmodifiableSet(draw.tags));
  }

  /** The problem itself. Sizing its limits takes a linear program for each. */
  public Instance instance() {
    SmallGrid grid = new SmallGrid(this);
    List<Household> fleet = SmallHome.fleet(this, grid.nodeIds());
    return new Instance(grid.around(fleet), fleet);
  }

  /** Whether it has a feature. */
  public boolean has(Tag tag) {
    return tags.contains(tag);
  }

  /** Its tags, with commas between them. */
  public String labels() {
    return tags.stream().map(Tag::label).collect(Collectors.joining(","));
  }

  /** Numbers for one part of the problem, which do not depend on what the other parts draw. */
  Sampler sampler(int part) {
    return new Sampler(seed * 1_000_003 + 7919L * (part + 1));
  }

  /** The hour of the day at which a period begins. */
  double hourOf(int period) {
    return (horizon.start().atZone(horizon.zone()).getHour() + period * horizon.hours()) % 24;
  }

  private record Draw(Sampler sampler, Set<Tag> tags) {
    boolean has(Tag... any) {
      return Stream.of(any).anyMatch(tags::contains);
    }

    void maybe(Tag tag, double chance, boolean possible) {
      if (sampler.chance(chance) && possible) {
        tags.add(tag);
      }
    }

    void oneOf(Tag... choices) {
      tags.add(choices[sampler.whole(0, choices.length - 1)]);
    }

    void devices() {
      maybe(Tag.TWO_WAY, 0.12, true);
      maybe(Tag.TANK, 0.25, true);
      maybe(Tag.BATTERY, 0.35, true);
      maybe(Tag.HEAT_PUMP, 0.2, true);
      maybe(Tag.APPLIANCE, 0.18, true);
      maybe(Tag.FLEXIBLE, 0.12, true);
      maybe(Tag.POLYHEDRON, 0.04, true);
      maybe(Tag.CAR, tags.isEmpty() ? 1 : 0.55, true);
      maybe(Tag.LOSSY, 0.65, has(Tag.TWO_WAY, Tag.TANK, Tag.BATTERY));
      maybe(Tag.WEAR, 0.3, has(Tag.TWO_WAY, Tag.BATTERY));
      maybe(Tag.END_VALUE, 0.25, has(Tag.BATTERY));
      maybe(Tag.MIN_KW, 0.3, has(Tag.CAR, Tag.TWO_WAY));
      maybe(Tag.MAX_STARTS, has(Tag.MIN_KW) ? 0.5 : 0.1, has(Tag.CAR, Tag.TWO_WAY));
      maybe(Tag.RULES, 1, has(Tag.MIN_KW, Tag.MAX_STARTS, Tag.APPLIANCE));
      maybe(Tag.FUSE, 0.2, true);
    }

    void supply() {
      maybe(Tag.GENERATOR, 0.12, true);
      maybe(Tag.ISLAND, 0.5, has(Tag.GENERATOR));
      maybe(Tag.PV, has(Tag.ISLAND) ? 0.7 : 0.4, true);
      if (!has(Tag.ISLAND)) {
        maybe(Tag.EXPORT, has(Tag.PV) ? 0.6 : 0.3, has(Tag.PV, Tag.BATTERY, Tag.TWO_WAY));
        oneOf(Tag.FLAT, Tag.TIME_OF_USE, Tag.TIME_OF_USE, Tag.HOURLY, Tag.HOURLY, Tag.NEGATIVE);
        maybe(Tag.PEAK_PRICE, 0.2, true);
        maybe(Tag.QUADRATIC, 0.1, true);
      }
    }

    void limits() {
      if (!sampler.chance(0.6) && !has(Tag.NETWORK, Tag.ISLAND)) {
        return;
      }
      maybe(Tag.OVERLOAD_PRICE, 0.25, !has(Tag.ISLAND));
      maybe(Tag.SHORTFALL_PRICE, 0.2, has(Tag.CAR));
      boolean priced = has(Tag.OVERLOAD_PRICE, Tag.SHORTFALL_PRICE);
      maybe(Tag.HUGE_PENALTY, 0.5, priced);
      maybe(Tag.TOO_SMALL, priced ? 0.45 : 0.04, true);
      if (!has(Tag.TOO_SMALL)) {
        oneOf(Tag.ROOMY, Tag.ROOMY, Tag.TIGHT, Tag.TIGHT, Tag.BARELY);
      }
    }
  }
}
