package io.hushgrid.agent.model;

import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.PriceSteps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A circuit whose devices hold one whole schedule within their patterns, and the candidates that it
 * can move to.
 *
 * @param relaxed The circuit before any wave.
 * @param patterns The circuit in its patterns.
 * @param kw Each device's power.
 */
record HeldCircuit(Circuit relaxed, Circuit patterns, double[][] kw) {
  /** The least noise in a candidate's prices, as a fraction of the most. */
  private static final double LEAST_NOISE = 0.03;

  /** The noise where it counts on no other device, which only breaks ties. */
  private static final double ALONE_NOISE = 0.01;

  /** How many costs it tries, to find a pattern that it has not offered yet. */
  private static final int TRIES = 3;

  /** The chance that a later pattern is looked for under a lower power. */
  private static final double GENTLE = 0.4;

  /**
   * The chance that the first new patterns of several devices are solved for together, which is
   * slow.
   */
  private static final double TOGETHER = 0.5;

  /** The schedules that it can move to in a slot. */
  List<HeldCircuit> candidates(Candidates asked, int slot, RandomGenerator random) {
    List<HeldCircuit> candidates = new ArrayList<>();
    List<List<DeviceModel>> offered = new ArrayList<>(List.of(patterns.home.devices()));
    for (int pattern = 0; pattern < asked.patterns(); pattern++) {
      boolean stands = CandidatesCodec.patternOf(asked, slot, candidates.size()) == 0;
      // The first ones count on no other device to move, and the rest on others to make room.
      boolean alone = pattern == 0 || (pattern == 1 && !stands);
      MoveCost cost = alone ? alone(asked, random) : amongOthers(asked, random);
      Circuit within = stands ? patterns : cheapestPatterns(cost, offered, random);
      for (int tries = 1; !stands && within.equals(patterns) && tries < TRIES; tries++) {
        cost = amongOthers(asked, random);
        within = cheapestPatterns(cost, offered, random);
      }
      Circuit chosen = within;
      List<HeldCircuit> own = new ArrayList<>();
      for (int i = 0; i < asked.schedules(); i++) {
        within
            .cheapest(cost)
            .flatMap(moved -> followed(relaxed, chosen, moved))
            .ifPresent(own::add);
        cost = i == 0 && !alone && !stands ? alone(asked, random) : amongOthers(asked, random);
      }
      IntStream.range(0, asked.schedules())
          .forEach(i -> candidates.add(own.isEmpty() ? this : own.get(i % own.size())));
    }
    return candidates;
  }

  /** What the devices do with a schedule within some patterns, if they can follow it. */
  static Optional<HeldCircuit> followed(Circuit relaxed, Circuit patterns, double[][] kw) {
    List<DeviceModel.Followed> devices = patterns.follow(kw);
    return devices.stream().allMatch(DeviceModel.Followed::keepsRules)
        ? Optional.of(
            new HeldCircuit(
                relaxed,
                patterns,
                devices.stream().map(DeviceModel.Followed::kw).toArray(double[][]::new)))
        : Optional.empty();
  }

  private MoveCost alone(Candidates asked, RandomGenerator random) {
    return cost(asked, 1, 0, ALONE_NOISE, random);
  }

  private MoveCost amongOthers(Candidates asked, RandomGenerator random) {
    double noise = StrictMath.pow(LEAST_NOISE, random.nextDouble());
    return random.nextBoolean()
        ? cost(asked, 0, 0, noise, random)
        : cost(asked, 1, random.nextDouble() * relaxed.range.peakKw(), noise, random);
  }

  /**
   * A cost of the circuit's total.
   *
   * @param stepped the weight of the steps, against that of the prices that hold if others make
   *     room
   * @param othersKw how far others may move the steps
   * @param noise a fraction of the most
   */
  private MoveCost cost(
      Candidates asked, double stepped, double othersKw, double noise, RandomGenerator random) {
    double[] totalKw = totalKw();
    double[][] stepsKw = new double[totalKw.length][];
    double[][] prices = new double[totalKw.length][];
    double[] others = shaken(totalKw.length, random);
    double[] shake = shaken(totalKw.length, random);
    for (int t = 0; t < totalKw.length; t++) {
      PriceSteps steps = asked.costs().get(t);
      double fromKw = totalKw[t] + othersKw * others[t];
      double base = (1 - stepped) * asked.prices()[t] + noise * asked.noise() * shake[t];
      stepsKw[t] = Arrays.stream(steps.changesKw()).map(change -> fromKw + change).toArray();
      prices[t] = Arrays.stream(steps.prices()).map(price -> base + stepped * price).toArray();
    }
    return new MoveCost(stepsKw, prices, asked.noise());
  }

  /**
   * Numbers from -1 to 1, which last for stretches of a random length, as other devices' runs do.
   */
  private static double[] shaken(int periods, RandomGenerator random) {
    double change = StrictMath.pow(1.0 / periods, random.nextDouble());
    double[] values = new double[periods];
    Arrays.setAll(
        values,
        t -> t == 0 || random.nextDouble() < change ? random.nextDouble(-1, 1) : values[t - 1]);
    return values;
  }

  /** Cheap patterns that have not been offered yet and cost no target, or else those that stand. */
  private Circuit cheapestPatterns(
      MoveCost cost, List<List<DeviceModel>> offered, RandomGenerator random) {
    boolean together = kw.length > 1 && offered.size() == 1 && random.nextDouble() < TOGETHER;
    Optional<List<DeviceModel>> all =
        together ? relaxed.cheapestPatterns(cost, patterns.home.devices()) : Optional.empty();
    return all.flatMap(found -> ifNew(found, offered, () -> found))
        .or(() -> withOneMoved(cost, offered, random))
        .orElse(patterns);
  }

  /** The circuit of some devices, unless their patterns have been offered or cost a target. */
  private Optional<Circuit> ifNew(
      List<DeviceModel> found,
      List<List<DeviceModel>> offered,
      Supplier<List<DeviceModel>> devices) {
    if (offered.stream()
        .anyMatch(
            earlier ->
                IntStream.range(0, kw.length)
                    .allMatch(i -> found.get(i).range().sameAs(earlier.get(i).range())))) {
      return Optional.empty();
    }
    offered.add(found);
    return Optional.of(new Circuit(patterns.home.with(devices.get()), true))
        .filter(moved -> moved.servesAsWellAs(patterns));
  }

  /**
   * One device that has a choice takes its cheapest pattern, while the others draw what they hold.
   */
  private Optional<Circuit> withOneMoved(
      MoveCost cost, List<List<DeviceModel>> offered, RandomGenerator random) {
    List<DeviceModel> devices = new ArrayList<>(patterns.home.devices());
    int[] choosing =
        IntStream.range(0, kw.length)
            .filter(device -> relaxed.home.devices().get(device).hasPatterns())
            .toArray();
    if (choosing.length == 0) {
      return Optional.empty();
    }
    int device = choosing[random.nextInt(choosing.length)];

    double[] roomKw = relaxed.home.fuse().mostKw().clone();
    // A long and gentle run leaves others more ways to make room, although no price asks for one.
    if (offered.size() > 1 && random.nextDouble() < GENTLE) {
      double gentleKw = StrictMath.pow(random.nextDouble(), 2) * relaxed.range.peakKw();
      double[] leastKw = relaxed.home.devices().get(device).leastRunningKw();
      Arrays.setAll(roomKw, t -> Math.min(roomKw[t], Math.max(leastKw[t], gentleKw)));
    }
    for (int other = 0; other < kw.length; other++) {
      double[] leastKw =
          other == device ? new double[roomKw.length] : devices.get(other).range().leastKw();
      Arrays.setAll(roomKw, t -> roomKw[t] - Math.max(0, leastKw[t]));
    }
    return relaxed
        .home
        .devices()
        .get(device)
        .cheapestPattern(withTariff(cost).beside(restKw(kw, device)), roomKw)
        .flatMap(
            pattern -> {
              devices.set(device, pattern);
              return ifNew(devices, offered, () -> withStoresTurned(devices, device, cost));
            });
  }

  private MoveCost withTariff(MoveCost cost) {
    double[] own = patterns.home.withTariff(new double[cost.prices().length], totalKw());
    return new MoveCost(
        cost.stepsKw(),
        IntStream.range(0, own.length)
            .mapToObj(t -> Arrays.stream(cost.prices()[t]).map(price -> price + own[t]).toArray())
            .toArray(double[][]::new),
        cost.scale());
  }

  /** Stores behind the same fuse take the directions that suit a device's new pattern. */
  private List<DeviceModel> withStoresTurned(List<DeviceModel> devices, int moved, MoveCost cost) {
    List<DeviceModel> free = relaxed.home.devices();
    int[] stores =
        IntStream.range(0, kw.length)
            .filter(i -> i != moved && free.get(i).hasPatterns() && !free.get(i).hasRule())
            .toArray();
    List<DeviceModel> turned = new ArrayList<>(devices);
    IntStream.of(stores).forEach(store -> turned.set(store, free.get(store)));
    double[][] best =
        stores.length == 0
            ? null
            : new Circuit(patterns.home.with(turned), true).cheapest(cost).orElse(null);
    if (best == null) {
      return devices;
    }
    for (int store : stores) {
      turned.set(store, ((StoreModel) free.get(store)).inDirectionsOf(best[store]));
    }
    return turned;
  }

  private static double[] restKw(double[][] kw, int device) {
    double[] restKw = new double[kw[0].length];
    IntStream.range(0, kw.length)
        .filter(other -> other != device)
        .forEach(other -> Arrays.setAll(restKw, t -> restKw[t] + kw[other][t]));
    return restKw;
  }

  /** What it holds once it has taken a move among its candidates. */
  HeldCircuit after(Move move, List<HeldCircuit> schedules) {
    Circuit within = patterns;
    double[][] mixed = Stream.of(kw).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < schedules.size(); i++) {
      double fraction = (double) move.weights()[i] / (double) Mix.WHOLE_WEIGHT;
      within = fraction > 0 ? schedules.get(i).patterns : within;
      for (int device = 0; device < kw.length; device++) {
        for (int t = 0; t < kw[device].length; t++) {
          mixed[device][t] += fraction * (schedules.get(i).kw[device][t] - kw[device][t]);
        }
      }
    }
    return followed(relaxed, within, mixed).orElse(new HeldCircuit(relaxed, within, mixed));
  }

  boolean hasRule() {
    return relaxed.home.devices().stream().anyMatch(DeviceModel::hasRule);
  }

  boolean hasPatterns() {
    return relaxed.home.devices().stream().anyMatch(DeviceModel::hasPatterns);
  }

  double[] totalKw() {
    return patterns.home.totalOf(kw);
  }

  double ownCost() {
    BillModel bill = patterns.home.bill();
    return (bill == null ? 0 : bill.planned(totalKw()))
        + IntStream.range(0, kw.length)
            .mapToDouble(device -> patterns.home.devices().get(device).follow(kw[device]).ownCost())
            .sum();
  }
}
