package io.hushgrid.cli.output;

import java.io.PrintWriter;
import java.util.Locale;
import picocli.CommandLine;

/**
 * Shows how much is done: redrawn in place on a terminal, and elsewhere as a line for each tenth.
 */
public final class ProgressBar {
  private static final int WIDTH = 30;

  private final PrintWriter err;
  private final int whole;
  private final int steps = CommandLine.Help.Ansi.AUTO.enabled() ? 200 : 10;
  private final long beganNanos = System.nanoTime();
  private long shown;

  /** A bar for so many parts. */
  public ProgressBar(PrintWriter err, int whole) {
    this.err = err;
    this.whole = whole;
  }

  /** Takes note that so many are done. */
  public void reached(int done) {
    long step = (long) done * steps / whole;
    if (step > shown) {
      shown = step;
      int filled = done * WIDTH / whole;
      long left = (System.nanoTime() - beganNanos) / done * (whole - done) / 1_000_000_000;
      err.printf(
          Locale.ROOT,
          "[%s%s] %3d%%  %d:%02d left%s",
          "#".repeat(filled),
          " ".repeat(WIDTH - filled),
          100L * done / whole,
          left / 60,
          left % 60,
          steps > 10 && done < whole ? "  \r" : System.lineSeparator());
      err.flush();
    }
  }
}
