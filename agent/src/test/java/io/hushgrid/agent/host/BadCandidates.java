package io.hushgrid.agent.host;

import static io.hushgrid.agent.host.HostedCandidatesTest.EARLY;
import static io.hushgrid.agent.host.HostedCandidatesTest.LATE;
import static io.hushgrid.agent.host.HostedCandidatesTest.SLOTS;
import static io.hushgrid.agent.host.HostedCandidatesTest.START;
import static io.hushgrid.agent.host.HostedCandidatesTest.WHOLE;
import static io.hushgrid.agent.host.HostedCandidatesTest.candidates;
import static io.hushgrid.agent.host.HostedCandidatesTest.move;
import static io.hushgrid.agent.host.HostedCandidatesTest.steps;
import static io.hushgrid.agent.host.HostedCandidatesTest.taking;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Survey;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Questions that may not follow a first round of candidates, with the reason for each. */
final class BadCandidates {
  private BadCandidates() {}

  static Stream<Arguments> all() {
    Reason bounds = Reason.QUERY_OUT_OF_BOUNDS;
    List<Move> none = List.of();
    List<PriceSteps> flat = steps(LATE);
    PriceSteps falling = new PriceSteps(new double[] {0}, new double[] {1, 0});
    PriceSteps lost = new PriceSteps(new double[] {Double.NaN}, new double[] {0, 1});
    return Stream.of(
        Arguments.of(Reason.OUT_OF_ORDER, taking(SLOTS)),
        Arguments.of(Reason.OUT_OF_ORDER, candidates(null, move(0))),
        Arguments.of(Reason.OUT_OF_ORDER, candidates(null, move(0, 0, 0, WHOLE / 2, 0, WHOLE / 2))),
        Arguments.of(Reason.OUT_OF_ORDER, candidates(null, move(0, WHOLE / 2, 0, WHOLE / 2))),
        Arguments.of(Reason.OUT_OF_ORDER, candidates(null, move(0, 0, 0, WHOLE - 1))),
        Arguments.of(
            Reason.OUT_OF_ORDER, new Survey(false, ScriptedOperator.FORWARDS, true, false)),
        Arguments.of(Reason.NOT_A_MIX, taking(-1)),
        Arguments.of(Reason.NOT_A_MIX, taking(1, 1)),
        Arguments.of(Reason.NOT_A_MIX, candidates(START, move(0, WHOLE))),
        Arguments.of(Reason.NOT_A_MIX, candidates(null, move(0, -1, WHOLE))),
        Arguments.of(Reason.NOT_A_MIX, candidates(null, move(0, WHOLE, WHOLE))),
        Arguments.of(
            Reason.NOT_A_MIX, candidates(null, move(0, Long.MAX_VALUE, Long.MAX_VALUE, 2))),
        Arguments.of(Reason.OUT_OF_ORDER, candidates(null, new Move(0, new long[] {WHOLE}))),
        Arguments.of(Reason.NOT_A_MIX, candidates(new PriceMix(List.of(EARLY), new long[] {1}))),
        Arguments.of(bounds, candidates(new PriceMix(List.of(), new long[0]))),
        Arguments.of(
            bounds,
            new Candidates(
                null, null, none, CandidatesCodec.MOST_SLOTS + 1, 0, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, -1, -1, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, 1, 2, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(
            bounds, new Candidates(null, null, none, 1, 0, 4, 2, Double.NaN, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, 1, 0, 4, 2, 1, flat, LATE, 0)),
        Arguments.of(
            bounds, new Candidates(null, null, none, 1, 0, 4, 2, 1, flat, LATE, Double.NaN)),
        Arguments.of(
            bounds, new Candidates(null, null, none, 1, 0, 4, 2, 1, flat, new double[2], 1)),
        Arguments.of(
            bounds,
            new Candidates(null, null, none, 1, 0, 4, 2, 1, flat, new double[] {0, 0, 1e300}, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, 1, 0, 4, 2, 1, steps(0, 0), LATE, 1)),
        Arguments.of(
            bounds,
            new Candidates(null, null, none, 1, 0, 4, 2, 1, steps(0, 0, Double.NaN), LATE, 1)),
        Arguments.of(
            bounds,
            new Candidates(
                null, null, none, 1, 0, 4, 2, 1, Collections.nCopies(3, falling), LATE, 1)),
        Arguments.of(
            bounds,
            new Candidates(null, null, none, 1, 0, 4, 2, 1, Collections.nCopies(3, lost), LATE, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, 1, 0, 0, 2, 1, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(null, null, none, 1, 0, 4, 9, 1, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(null, -1, none, 1, 0, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(bounds, new Candidates(START, 0, none, 1, 0, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(
            Reason.OUT_OF_ORDER, new Candidates(null, 1, none, 1, 0, 4, 2, 1, flat, LATE, 1)),
        Arguments.of(
            Reason.NOT_A_MIX,
            new Candidates(null, 0, List.of(move(0, WHOLE)), 1, 0, 4, 2, 1, flat, LATE, 1)));
  }
}
