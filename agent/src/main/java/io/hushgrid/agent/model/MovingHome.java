package io.hushgrid.agent.model;

import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Move;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * One agent's devices through the rounds of candidates. Each circuit falls into a slot of its own,
 * anew in each round, so that the operator can tie it neither to its home nor to its last slot. In
 * a small cohort, a home that has a rule is one circuit.
 */
public final class MovingHome {
  /**
   * The chance that a circuit with patterns takes a mixing slot: with a rule, and as a mere store.
   */
  private static final double MIXES_WITH_RULE = 0.15;

  private static final double MIXES_WITHOUT = 0.5;

  private record Offered(int slot, List<HeldCircuit> candidates) {}

  private final PricedHome relaxed;
  private final FixedPoint unit;
  private final @Nullable Commitment commitment;
  private final List<HeldCircuit> held = new ArrayList<>();
  private final Map<Integer, Offered> offered = new HashMap<>();
  private final List<List<HeldCircuit>> earlier = new ArrayList<>();
  private PricedHome home;
  private Bytes seed;

  /** Devices that have committed, or with no commitment devices that offer no move. */
  public MovingHome(
      PricedHome relaxed, PricedHome committed, FixedPoint unit, @Nullable Commitment commitment) {
    boolean asOne =
        commitment != null && commitment.moves() && commitment.few() && relaxed.hasRule();
    this.relaxed = asOne ? relaxed.joined() : relaxed;
    this.unit = unit;
    this.commitment = commitment;
    home = asOne ? committed.joined() : committed;
    seed = Entries.pack(new long[] {commitment == null ? 0 : commitment.seed()});
  }

  /** The devices in the patterns that they have moved to, with the schedules that they hold. */
  public PricedHome home() {
    return home;
  }

  /** Takes the moves that a question names, and adds the answer to it. */
  public void step(CandidatesCodec codec, long[] sum) {
    codec.start().ifPresent(this::hold);
    Integer recall = codec.question().recall();
    if (recall != null) {
      held.clear();
      held.addAll(earlier.get(recall));
    }
    for (Move move : codec.question().taken()) {
      offered.forEach(
          (circuit, own) -> {
            if (own.slot == move.slot()) {
              held.set(circuit, held.get(circuit).after(move, own.candidates));
            }
          });
    }
    // Most devices of a large fleet never move, and so keep one list.
    earlier.add(
        !earlier.isEmpty() && earlier.get(earlier.size() - 1).equals(held)
            ? earlier.get(earlier.size() - 1)
            : List.copyOf(held));
    home = home.holding(held);
    offered.clear();
    held.forEach(circuit -> add(codec, sum, 0, circuit, 1));
    // No other questions give the same slots, so the operator cannot follow one device through
    // them.
    seed = codec.seedAfter(seed);
    if (commitment != null && commitment.moves() && codec.question().slots() > 0) {
      offer(codec, sum, new SplittableRandom(seed.buffer().getLong()));
    }
  }

  private void hold(Mix start) {
    held.clear();
    for (Circuit circuit : home.circuits) {
      Circuit free = relaxed.circuits.get(held.size());
      double[][] kw = circuit.mixed(start);
      held.add(HeldCircuit.followed(free, circuit, kw).orElse(new HeldCircuit(free, circuit, kw)));
    }
  }

  private void offer(CandidatesCodec codec, long[] sum, RandomGenerator random) {
    Candidates asked = codec.question();
    for (int circuit = 0; circuit < held.size(); circuit++) {
      HeldCircuit now = held.get(circuit);
      boolean mixes =
          !now.hasPatterns()
              || random.nextDouble() < (now.hasRule() ? MIXES_WITH_RULE : MIXES_WITHOUT);
      int first = mixes ? 0 : asked.mixingSlots();
      int end = mixes ? asked.mixingSlots() : asked.slots();
      if (first < end && random.nextDouble() < asked.chance()) {
        int slot = random.nextInt(first, end);
        Offered own = new Offered(slot, now.candidates(asked, slot, random));
        offered.put(circuit, own);
        for (int i = 0; i < own.candidates.size(); i++) {
          add(codec, sum, CandidatesCodec.indexOf(asked, slot, i), own.candidates.get(i), 1);
          add(codec, sum, CandidatesCodec.indexOf(asked, slot, i), now, -1);
        }
      }
    }
  }

  private void add(CandidatesCodec codec, long[] sum, int index, HeldCircuit circuit, int sign) {
    for (double[] kw : circuit.kw()) {
      long[] units = PricedHome.rounded(kw, unit);
      for (int t = 0; t < kw.length; t++) {
        sum[codec.point(index) + t] += sign * units[t];
      }
    }
    codec.addOwnCost(sum, index, sign * circuit.ownCost());
  }
}
