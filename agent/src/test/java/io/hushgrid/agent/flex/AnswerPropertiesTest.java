package io.hushgrid.agent.flex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.flex.Samples.Kind;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.DirectionMix;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Survey;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AnswerPropertiesTest {
  private static final FixedPoint UNIT = FixedPoint.FINEST;

  @Property(tries = 400, seed = "1")
  void farthestPointsAreAllowedAndAsFarAsAnLpGoes(@ForAll Kind kind, @ForAll long seed) {
    Samples samples = new Samples(seed, seed % 8 == 0 && kind != Kind.POLYHEDRON ? 100 : 12);
    Device device = samples.device(kind);
    int periods = samples.periods;
    List<Direction> directions = Stream.generate(samples::direction).limit(3).toList();

    long[] answer =
        samples
            .flexibility(device)
            .answer(UnpackedQuestion.of(new FarthestPoints(Direction.pack(directions)), periods));

    try (ReferenceLp lp = new ReferenceLp(device, samples.horizon)) {
      for (int i = 0; i < directions.size(); i++) {
        double[] direction = directions.get(i).toArray();
        double[] point = UNIT.kw(answer, i * (periods + 1), periods);
        double value = UNIT.kw(answer[i * (periods + 1) + periods]);
        assertThat(lp.allows(point)).isTrue();
        assertThat(value).isCloseTo(lp.support(direction), within(1e-6));
        assertThat(value - Halfspace.dot(direction, point)).isBetween(-1e-12, 1e-7);
      }
    }
  }

  @Property(tries = 160, seed = "2")
  void aSurveyGivesTheBoundsWithinReach(@ForAll Kind kind, @ForAll long seed) {
    Samples samples = new Samples(seed, 6);
    Device device = samples.device(kind);
    int periods = samples.periods;
    Ordering ordering = samples.ordering();
    UnpackedQuestion survey =
        UnpackedQuestion.of(new Survey(false, Ordering.pack(List.of(ordering)), false), periods);

    SurveyCodec.Reading read =
        survey
            .codec()
            .survey()
            .orElseThrow()
            .read(samples.flexibility(device).answer(survey), UNIT);

    assertThat(read.outsideForm()).isEqualTo(kind.compareTo(Kind.BATTERY) > 0 ? 1 : 0);
    assertThat(read.safeSets()).isEqualTo(kind == Kind.LOSSY_BATTERY ? 1 : 0);
    try (ReferenceLp lp = new ReferenceLp(device, samples.horizon)) {
      for (int t = 0; t < periods; t++) {
        assertThat(read.mostKw()[t])
            .isCloseTo(lp.support(along(periods, t, t + 1, 1)), within(1e-7));
        assertThat(read.leastKw()[t])
            .isCloseTo(-lp.support(along(periods, t, t + 1, -1)), within(1e-7));
      }
      assertThat(read.mostTotal())
          .isCloseTo(lp.support(along(periods, 0, periods, 1)), within(1e-7));
      assertThat(read.leastTotal())
          .isCloseTo(-lp.support(along(periods, 0, periods, -1)), within(1e-7));
      double[] direction = ordering.direction().toArray();
      assertThat(Halfspace.dot(direction, read.earliestKw()))
          .isCloseTo(lp.support(direction), within(1e-8));
    }
  }

  @Property(tries = 200, seed = "3")
  void noGreedyPointBreaksAnotherOnesCutByEvenOneUnit(@ForAll long seed) {
    Samples samples = new Samples(seed, 100);
    int periods = samples.periods;
    Flexibility home =
        samples.flexibility(
            Stream.of(Kind.FLEXIBLE, Kind.EV, Kind.TANK, Kind.BATTERY)
                .map(samples::device)
                .toArray(Device[]::new));
    Ordering ordering = samples.ordering();

    long[] points =
        home.answer(
            UnpackedQuestion.of(
                new ExtremePoints(Ordering.pack(List.of(ordering, samples.ordering()))), periods));

    long[] lead = new long[periods + 1];
    for (int t = 0; t < periods; t++) {
      lead[t] = points[t] - points[periods + t];
      lead[periods] -= lead[t];
    }
    long prefix = 0;
    for (int position = 0; position <= periods; position++) {
      prefix += lead[ordering.at(position)];
      assertThat(prefix).isNotNegative();
    }
  }

  @Property(tries = 400, seed = "4")
  void eachProjectionIsTheNearestAllowedSchedule(@ForAll Kind kind, @ForAll long seed) {
    Samples samples = new Samples(seed, 16);
    Device device = samples.device(kind);
    int periods = samples.periods;
    Flexibility home = samples.flexibility(device);
    double[] before = new double[periods];

    try (ReferenceLp lp = new ReferenceLp(device, samples.horizon)) {
      for (int step = 0; step < 4; step++) {
        double[] shift = samples.shift();
        long[] answer = home.answer(UnpackedQuestion.of(new Projection(shift, 0.5), periods));
        double[] after = UNIT.kw(answer, 0, periods);
        double[] outward = new double[periods];
        double moved = 0;
        for (int t = 0; t < periods; t++) {
          outward[t] = before[t] + shift[t] - after[t];
          moved += Math.abs(after[t] - before[t]);
        }
        // A point is the projection exactly when nothing allowed lies farther towards the target.
        assertThat(lp.allows(after)).isTrue();
        assertThat(lp.support(outward)).isCloseTo(Halfspace.dot(outward, after), within(2e-7));
        if (Math.abs(moved - 0.5) > 1e-6) {
          assertThat(answer[periods]).isEqualTo(moved > 0.5 ? 1 : 0);
        }
        before = after;
      }
    }
    assertThat(home.schedules(UnpackedQuestion.of(new LastIterate(4), periods)).get(0).kw())
        .isEqualTo(before);
  }

  @Property(tries = 30, seed = "5")
  void sumsDependNeitherOnHowDevicesDivideAmongAgentsNorOnEarlierQuestions(@ForAll long seed) {
    Samples samples = new Samples(seed, 10);
    int periods = samples.periods;
    Device[] devices = Stream.of(Kind.values()).map(samples::device).toArray(Device[]::new);
    Bytes orderings = Ordering.pack(List.of(samples.ordering(), samples.ordering()));
    Bytes directions = Direction.pack(List.of(samples.direction(), samples.direction()));
    long[] weights = {123_456_789_012L, Mix.WHOLE_WEIGHT - 123_456_789_012L};
    Flexibility together = samples.flexibility(devices);

    for (UnpackedQuestion question :
        List.of(
            UnpackedQuestion.of(new Survey(false, orderings, false), periods),
            UnpackedQuestion.of(new FarthestPoints(directions), periods),
            UnpackedQuestion.of(new OrderingMix(orderings, weights), periods),
            UnpackedQuestion.of(new DirectionMix(directions, weights), periods))) {
      long[] apart = samples.flexibility().answer(question);
      for (Device device : devices) {
        Entries.addTo(apart, Entries.pack(samples.flexibility(device).answer(question)));
      }
      assertThat(together.answer(question)).isEqualTo(apart);
    }
  }

  @Property(tries = 80, seed = "6")
  void aSettlementIsTheMixOfThePointsThatWereAnswered(@ForAll Kind kind, @ForAll long seed) {
    Samples samples = new Samples(seed, 10);
    int periods = samples.periods;
    Flexibility home = samples.flexibility(samples.device(kind));
    Bytes orderings = Ordering.pack(List.of(samples.ordering(), samples.ordering()));
    long[] points = home.answer(UnpackedQuestion.of(new ExtremePoints(orderings), periods));

    UnpackedQuestion mix =
        UnpackedQuestion.of(new OrderingMix(orderings, new long[] {1L << 38, 3L << 38}), periods);

    long[] confirmed = home.answer(mix);
    for (int t = 0; t < periods; t++) {
      assertThat(Math.abs(4 * confirmed[t] - points[t] - 3 * points[periods + t]))
          .isLessThanOrEqualTo(2);
    }
    assertThat(home.schedules(mix).get(0).kw()).isEqualTo(UNIT.kw(confirmed, 0, periods));
  }

  private static double[] along(int periods, int from, int to, int sign) {
    double[] direction = new double[periods];
    Arrays.fill(direction, from, to, sign);
    return direction;
  }
}
