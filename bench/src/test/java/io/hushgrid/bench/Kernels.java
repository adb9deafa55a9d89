package io.hushgrid.bench;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.heatpump.HeatPump;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.planning.chain.Probes;
import io.hushgrid.problems.Homes;
import io.hushgrid.problems.Instance;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.PairSecret;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.Share;
import java.security.SecureRandom;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What one agent costs in one round of 32 orderings over 96 periods, part by part, under JMH. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
public class Kernels {
  private static final int PERIODS = 96;
  private static final int PARTNERS = 40;

  private final SecureRandom random = new SecureRandom();
  private final Bytes digest = Bytes.adopt(new byte[32]);
  private final SigningKey identity = SigningKey.generate(random);
  private final RunKey runKey = RunKey.generate(random);
  private final Bytes partner = RunKey.generate(random).publicKey();
  private final Masks masks = new Masks(Protocol.LATEST, pairs(), pairs());
  private final UnpackedQuestion ask =
      UnpackedQuestion.of(
          new ExtremePoints(
              Ordering.pack(Probes.opening(PERIODS, List.of(Ordering.earliest(PERIODS))))),
          PERIODS);
  private final Flexibility car = firstOf("evs:2");
  private final Flexibility home = firstOf("neighbourhood:2");
  private final Flexibility fullHome = fullHome();
  private final UnpackedQuestion prices =
      UnpackedQuestion.of(
          new Prices(
              new PricePoint(
                  IntStream.range(0, PERIODS)
                      .mapToDouble(t -> 0.05 + 0.02 * Math.sin(t / 7.0))
                      .toArray(),
                  1e-5,
                  0,
                  true),
              20,
              false,
              null),
          PERIODS);
  private final long[] answer = car.answer(ask);
  private final long[] sum = new long[answer.length];
  private final Share share = new Share("run", 1, digest, 0, masks.hide(answer, digest), 0);
  private final Envelope signed = Envelope.sign(Topic.SHARES, share, identity);

  /** Once a run for each partner. */
  @Benchmark
  public PairSecret agreeWithOnePartner() {
    return runKey.agree(partner, digest);
  }

  /** The greedy points of one car. */
  @Benchmark
  public long[] answerForACar() {
    return car.answer(ask);
  }

  /** The greedy points of a car and one or two stores. */
  @Benchmark
  public long[] answerForAHome() {
    return home.answer(ask);
  }

  /**
   * The smoothed schedule and its curvature, for a car, a heat pump and a battery behind a fuse.
   */
  @Benchmark
  public long[] pricedAnswerForAFullHome() {
    return fullHome.answer(prices);
  }

  /** As many partners as a cohort of 10,000 gives. */
  @Benchmark
  public Bytes maskWith40Partners() {
    return masks.hide(answer, digest);
  }

  /** Avro, the digest and the signature. */
  @Benchmark
  public Envelope signAShare() {
    return Envelope.sign(Topic.SHARES, share, identity);
  }

  /** The aggregator's part, without Kafka Streams and its store. */
  @Benchmark
  public long[] checkAndAddAShare() {
    Envelope received =
        new Envelope(
            Topic.SHARES, signed.schema(), signed.body(), signed.signer(), signed.signature());
    Entries.addTo(sum, received.open(Topic.SHARES).masked());
    return sum;
  }

  private List<Masks.Pair> pairs() {
    return Stream.generate(() -> runKey.agree(RunKey.generate(random).publicKey(), digest))
        .map(secret -> new Masks.Pair(secret, digest))
        .limit(PARTNERS / 2)
        .toList();
  }

  private static Flexibility firstOf(String name) {
    Instance instance = Instances.named(name, 1);
    return instance
        .households()
        .get(0)
        .flexibility(instance.grid().horizon(), FixedPoint.forCohort(10_000));
  }

  private static Flexibility fullHome() {
    Instance street = Homes.street(200, 1, Instance.DEFAULT_DAY);
    return street.households().stream()
        .filter(
            home ->
                home.devices().size() == 4
                    && home.devices().get(1) instanceof HeatPump
                    && home.room(PERIODS).mostKw()[0] < 11)
        .findFirst()
        .orElseThrow()
        .flexibility(street.grid().horizon(), FixedPoint.forCohort(500));
  }
}
