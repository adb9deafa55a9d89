package io.hushgrid.planning.grid;

import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.OfferAsked;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An offer as a command or a request words it.
 *
 * @param given Each option's text, by its name in {@link #NAMES}; null if it is left out.
 * @param wording How refusals name an option.
 */
public record OfferOptions(
    Function<String, @Nullable String> given, UnaryOperator<String> wording) {
  /** The options. */
  public static final List<String> NAMES =
      List.of("from", "until", "node", "direction", "baselineKw", "kw", "steps");

  private static final int USUAL_STEPS = 5;

  /**
   * What they ask on a grid. It throws a {@link BadInputException} that names the option at fault.
   */
  public OfferAsked on(Grid grid) {
    Horizon horizon = grid.horizon();
    int first = edge("from", horizon);
    int end = edge("until", horizon);
    if (end <= first) {
      throw refusal("until", "give a time after " + wording.apply("from"));
    }
    String direction = text("direction", "down");
    if (!direction.matches("down|up")) {
      throw refusal("direction", "give down or up");
    }
    String baseline = given.apply("baselineKw");
    List<Double> stepsKw = stepsKw();
    return new OfferAsked(
        node(grid),
        first,
        end - first,
        direction.equals("up"),
        baseline == null ? null : (Double) number("baselineKw", baseline),
        stepsKw,
        stepsKw.isEmpty() ? evenSteps() : 0);
  }

  private int node(Grid grid) {
    try {
      return CommitmentEntries.nodeOf(text("node", ""), grid);
    } catch (BadInputException e) {
      throw new BadInputException(wording.apply("node") + ": " + e.getMessage(), e);
    }
  }

  private List<Double> stepsKw() {
    String listed = given.apply("kw");
    if (listed == null) {
      return List.of();
    }
    List<Double> steps =
        Pattern.compile(",")
            .splitAsStream(listed)
            .map(one -> number("kw", one))
            .sorted()
            .distinct()
            .toList();
    if (given.apply("steps") != null) {
      throw refusal("steps", "leave it out, or leave out " + wording.apply("kw"));
    }
    if (steps.isEmpty() || steps.size() > OfferAsked.MOST_STEPS || steps.get(0) <= 0) {
      throw refusal(
          "kw", "give 1 to " + OfferAsked.MOST_STEPS + " powers above 0, such as 50,100,150");
    }
    return steps;
  }

  private int evenSteps() {
    double steps = number("steps", text("steps", Integer.toString(USUAL_STEPS)));
    if (steps != Math.rint(steps) || steps < 1 || steps > OfferAsked.MOST_STEPS) {
      throw refusal("steps", "give a whole number from 1 to " + OfferAsked.MOST_STEPS);
    }
    return (int) steps;
  }

  private int edge(String name, Horizon horizon) {
    // In a query, the plus of an offset reads as a space.
    String text = text(name, "").replaceFirst(" (?=\\d\\d:\\d\\d$)", "+");
    String wanted =
        "give the start or end of a period, with its offset, from "
            + horizon.format(horizon.start())
            + " to "
            + horizon.format(horizon.end())
            + " in steps of "
            + horizon.step();
    try {
      Instant time = OffsetDateTime.parse(text).toInstant();
      return IntStream.rangeClosed(0, horizon.periods())
          .filter(t -> horizon.startOf(t).equals(time))
          .findAny()
          .orElseThrow(() -> refusal(name, wanted));
    } catch (DateTimeParseException e) {
      throw new BadInputException(wording.apply(name) + ": " + wanted, e);
    }
  }

  private double number(String name, String text) {
    if (!text.strip().matches("-?[0-9]{1,9}(\\.[0-9]{1,20})?")) {
      throw refusal(name, Wording.quote(text) + " is not a number such as 12.5");
    }
    return Double.parseDouble(text);
  }

  private String text(String name, String otherwise) {
    return Objects.requireNonNullElse(given.apply(name), otherwise).strip();
  }

  private BadInputException refusal(String name, String mend) {
    return new BadInputException(wording.apply(name) + ": " + mend);
  }
}
