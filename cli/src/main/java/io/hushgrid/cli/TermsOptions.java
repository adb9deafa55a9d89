package io.hushgrid.cli;

import static io.hushgrid.cli.OptionValues.duration;
import static io.hushgrid.cli.OptionValues.requirePositive;

import io.hushgrid.local.run.LocalRun;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.series.BadInputException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how a run looks for its plan. */
final class TermsOptions {
  private static final Terms DEFAULTS = LocalRun.defaultTerms(Method.AUTO);

  @Option(
      names = "--method",
      paramLabel = "NAME",
      description =
          "auto (the default: chain or newton, whichever suits the fleet), chain, newton, apm or apm-polyhedral.")
  String method = DEFAULTS.method().label();

  @Option(
      names = "--gap",
      paramLabel = "SHARE",
      description = "The gap to prove, as a share of max(1, |cost|). Default: 1e-6.")
  double gap = DEFAULTS.gap();

  @Option(
      names = "--time-limit",
      paramLabel = "TIME",
      description = "Settle the best plan in hand after this long, such as 90s or 5m.")
  @Nullable String timeLimit;

  @Option(
      names = "--eps-dis",
      paramLabel = "KW",
      description = "The paper's disaggregation tolerance. Default: ${DEFAULT-VALUE}.")
  double epsDis = DEFAULTS.epsDis();

  @Option(
      names = "--eps-cvg",
      paramLabel = "KW",
      description = "The paper's first convergence tolerance. Default: ${DEFAULT-VALUE}.")
  double epsCvg = DEFAULTS.epsCvg();

  @Option(
      names = "--neighbours",
      paramLabel = "auto|all|K",
      description = "How many others each agent masks with, beside its block. Default: auto.")
  String neighbours = "auto";

  @Option(
      names = "--protocol",
      paramLabel = "1|2|3",
      description = "The version of the protocol. Default: ${DEFAULT-VALUE}.")
  int protocol = DEFAULTS.protocol().number();

  /** The terms, or a refusal of the option that is wrong. */
  Terms terms() {
    if (!(gap > 0 && gap < 1)) {
      throw new BadInputException(
          "--gap: " + gap + " is not above 0 and below 1; for 0.1%, give 0.001");
    }
    Method chosen = method();
    requirePositive("--eps-dis", epsDis, "a tolerance");
    requirePositive("--eps-cvg", epsCvg, "a tolerance");
    return new Terms(
        chosen,
        gap,
        epsDis,
        epsCvg,
        neighbours(),
        duration("--time-limit", timeLimit).orElse(null),
        DEFAULTS.enrolmentDeadline(),
        DEFAULTS.roundDeadline(),
        protocol(protocol));
  }

  static Protocol protocol(int given) {
    return OptionValues.checked("--protocol", () -> Protocol.of(given));
  }

  private Method method() {
    return Stream.of(Method.values())
        .filter(known -> known.label().equalsIgnoreCase(method))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--method: '"
                        + method
                        + "' is no method; use auto, chain, newton, apm or apm-polyhedral"));
  }

  private Neighbours neighbours() {
    try {
      return switch (neighbours) {
        case "auto" -> Neighbours.AUTO;
        case "all" -> Neighbours.ALL;
        default -> Neighbours.fixed(Integer.parseInt(neighbours));
      };
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--neighbours: '"
              + neighbours
              + "' will not do; use auto, all, or an even number from 2, half of them on each side",
          e);
    }
  }
}
