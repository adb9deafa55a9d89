package io.hushgrid.agent.flex;

import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.ConfirmationCodec;
import io.hushgrid.protocol.query.Direction;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Question;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A question or a settlement, laid out once for every agent of a process. It is immutable.
 *
 * @param codec What is asked, and how its answer is written; for a settlement, its confirmation.
 * @param probes Its orderings or directions.
 * @param mix The settlement; null for any other question.
 */
public record UnpackedQuestion(QuestionCodec codec, List<Probe> probes, @Nullable Mix mix) {
  /** Unpacks any question but a confirmation, which is asked through its settlement. */
  public static UnpackedQuestion of(Question question, int periods) {
    if (question.stage() == Question.Stage.CONFIRMATION) {
      throw new IllegalArgumentException(
          "a confirmation is asked through its settlement's disaggregation");
    }
    QuestionCodec codec = QuestionCodec.of(question, periods);
    return new UnpackedQuestion(codec, probes(codec.orderings(), codec.directions()), null);
  }

  /** Unpacks a settlement. Its answer is the one that a confirmation calls for. */
  public static UnpackedQuestion of(Disaggregation disaggregation, int periods) {
    return of(disaggregation, false, periods);
  }

  /** The same, for a confirmation that may ask for bills. */
  public static UnpackedQuestion of(Disaggregation disaggregation, boolean bills, int periods) {
    Mix mix = Mix.of(disaggregation, periods);
    QuestionCodec codec = new ConfirmationCodec(disaggregation.isPriced(), bills, periods);
    return new UnpackedQuestion(codec, probes(mix.orderings(), mix.directions()), mix);
  }

  /** The methods that may ask it. */
  public Set<Method> methods() {
    return mix == null ? codec.methods() : mix.methods();
  }

  /** How many points each device works out for it, counting any other question as one. */
  public int points() {
    if (codec instanceof CandidatesCodec candidates) {
      // A device is in one slot at most, however many there are.
      return candidates.question().perSlot()
          + candidates.start().map(start -> start.weights().length).orElse(0);
    }
    return Math.max(1, mix == null ? probes.size() : mix.weights().length);
  }

  private static List<Probe> probes(List<Ordering> orderings, List<Direction> directions) {
    return Stream.concat(orderings.stream().map(Probe::new), directions.stream().map(Probe::new))
        .toList();
  }
}
