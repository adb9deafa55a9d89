package io.hushgrid.local.backtest;

import io.hushgrid.agent.device.Household;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleFunction;

/**
 * The shares of the households that do not keep to the plan, each from 0 to 1. They are chosen
 * once, for the whole span.
 *
 * @param offline The host never hears from these, and they draw as with no plan.
 * @param deaf These send events and readings, and draw as with no plan.
 * @param early The cars of these come sooner than the log says.
 * @param leavingEarly Those of these leave sooner than they said.
 * @param by How much sooner.
 * @param seed What the choice follows from.
 */
public record Mishaps(
    double offline, double deaf, double early, double leavingEarly, Duration by, long seed) {
  /** Everyone does as they are told. */
  public static final Mishaps NONE = new Mishaps(0, 0, 0, 0, Duration.ZERO, 0);

  /** The households of each kind, by their ids. */
  record Chosen(
      Set<String> offline, Set<String> deaf, Set<String> early, Set<String> leavingEarly) {}

  Chosen among(List<Household> households) {
    Random random = new Random(seed);
    List<String> ids = new ArrayList<>(households.stream().map(Household::id).toList());
    DoubleFunction<Set<String>> some =
        share -> {
          Collections.shuffle(ids, random);
          return Set.copyOf(ids.subList(0, (int) Math.ceil(share * ids.size() - 1e-9)));
        };
    return new Chosen(
        some.apply(offline), some.apply(deaf), some.apply(early), some.apply(leavingEarly));
  }
}
