package io.hushgrid.protocol.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.FarthestPoints;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.OrderingMix;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.SubsetTotal;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class QuestionsTest {
  @Property(tries = 50, seed = "1")
  void orderingsAndDirectionsSurvivePackingAndAgreeWithEachOther(@ForAll long seed) {
    Random random = new Random(seed);
    int periods = random.nextBoolean() ? Horizon.MAX_PERIODS : 1 + random.nextInt(30);
    Ordering ordering =
        Ordering.cheapestFirst(random.doubles(periods, -1, random.nextBoolean() ? 0 : 1).toArray());

    assertThat(Ordering.unpack(Ordering.pack(List.of(ordering)), periods))
        .containsExactly(ordering);
    assertThat(Direction.unpack(Direction.pack(List.of(ordering.direction())), periods))
        .containsExactly(ordering.direction());
    assertThat(ordering.direction().ordering()).isEqualTo(ordering);
  }

  @Test
  void questionsOutsideTheirBoundsAreRefused() {
    Ordering earliest = Ordering.earliest(2);
    assertOutOfBounds(new ExtremePoints(Bytes.EMPTY), Method.CHAIN);
    assertOutOfBounds(new ExtremePoints(Bytes.fromHex("00000100ffff")), Method.CHAIN);
    assertOutOfBounds(
        new ExtremePoints(
            Ordering.pack(Collections.nCopies(QuestionCodec.MAX_BATCH + 1, earliest))),
        Method.CHAIN);
    assertOutOfBounds(new FarthestPoints(Bytes.fromHex("0100004000000000")), Method.CHAIN);
    assertOutOfBounds(new Projection(new double[] {0, Double.NaN}, 1), Method.APM);
    assertOutOfBounds(new Projection(new double[2], Double.NaN), Method.APM);
    assertOutOfBounds(new SubsetTotal(new int[] {1, 1}), Method.APM);
    assertOutOfBounds(new SubsetTotal(new int[] {2}), Method.APM);
  }

  @Test
  void weightsThatAddUpOnlyByGoingNegativeAreNotAMix() {
    Bytes two = Ordering.pack(Collections.nCopies(2, Ordering.earliest(2)));
    Mix.check(new OrderingMix(two, new long[] {1, Mix.WHOLE_WEIGHT - 1}), Method.CHAIN, 2);
    assertThatThrownBy(
            () ->
                Mix.check(
                    new OrderingMix(two, new long[] {-1, Mix.WHOLE_WEIGHT + 1}), Method.CHAIN, 2))
        .hasMessageStartingWith("not-a-mix");
  }

  @Test
  void theLargestCandidatesAreNoLongerThanTheLargestAnswerOfChain() {
    int periods = Horizon.MAX_PERIODS;
    PriceSteps flat = new PriceSteps(new double[0], new double[1]);
    Candidates most =
        new Candidates(
            null,
            null,
            List.of(),
            CandidatesCodec.mostSlots(periods, 32),
            0,
            8,
            4,
            1,
            Collections.nCopies(periods, flat),
            new double[periods],
            1);
    Bytes orderings =
        Ordering.pack(Collections.nCopies(QuestionCodec.MAX_BATCH, Ordering.earliest(periods)));

    assertThat(QuestionCodec.of(most, periods).length())
        .isLessThanOrEqualTo(QuestionCodec.of(new ExtremePoints(orderings), periods).length())
        .isLessThan(Envelope.MAX_BODY_BYTES / Long.BYTES / 2);
  }

  private static void assertOutOfBounds(Question question, Method method) {
    assertThatThrownBy(() -> QuestionCodec.check(question, method, 2))
        .hasMessageStartingWith("query-out-of-bounds");
  }
}
