package io.hushgrid.cli;

import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.series.BadInputException;
import java.io.PrintWriter;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever stops a command into a line on stderr and an exit status. */
final class ErrorReporter
    implements CommandLine.IParameterExceptionHandler, CommandLine.IExecutionExceptionHandler {
  private static final int MOST_CAUSES = 8;

  @Override
  public int handleParseException(ParameterException problem, String[] arguments) {
    CommandLine command = problem.getCommandLine();
    PrintWriter err = command.getErr();
    if (arguments.length == 0) {
      command.usage(err);
    } else {
      err.println("hushgrid: " + problem.getMessage());
      UnmatchedArgumentException.printSuggestions(problem, err);
      err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    }
    return ExitStatus.BAD_INPUT;
  }

  @Override
  public int handleExecutionException(
      Exception problem, CommandLine command, CommandLine.ParseResult parsed) {
    PrintWriter err = command.getErr();
    boolean refused = problem instanceof BadInputException || problem instanceof KeyFileException;
    err.println(refused ? "hushgrid: " + problem.getMessage() : describe(problem));
    if (Boolean.getBoolean("hushgrid.trace")) {
      problem.printStackTrace(err);
    }
    return refused ? ExitStatus.BAD_INPUT : ExitStatus.FAILED;
  }

  /** A failure and its causes, in one line. */
  static String describe(Throwable problem) {
    if (problem instanceof InterruptedException) {
      return "hushgrid: interrupted";
    }
    StringBuilder line = new StringBuilder("hushgrid");
    Throwable cause = problem;
    for (int depth = 0; cause != null && depth < MOST_CAUSES; depth++, cause = cause.getCause()) {
      if (cause instanceof OutOfMemoryError) {
        return "hushgrid: out of memory; give it more, as in JAVA_OPTS=-Xmx4g";
      }
      String message =
          Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getSimpleName());
      if (line.indexOf(message) < 0) {
        line.append(": ").append(message);
      }
    }
    return line.toString();
  }
}
