package io.hushgrid.series;

import java.util.ArrayList;
import java.util.List;

/** What was settled while a file was read: choices, which {@code check} shows, and warnings. */
public final class Choices {

  private final String file;
  private final int mostFaults;
  private final String furtherFaults;
  private final List<String> made = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private long faults;

  /**
   * Starts with none.
   *
   * @param mostFaults how many faults are shown
   * @param furtherFaults what the others are called, which are only counted
   */
  public Choices(String file, int mostFaults, String furtherFaults) {
    this.file = file;
    this.mostFaults = mostFaults;
    this.furtherFaults = furtherFaults;
  }

  /** A choice that the file leaves no doubt about. */
  public void certain(String what) {
    made.add(what);
  }

  /** A choice that may be wrong, with how to settle it. */
  public void guess(String what, String mend) {
    made.add(what);
    warnings.add(file + ": " + what + "; " + mend);
  }

  /** A fault of one row that does not stop the reading. */
  public void fault(long line, String what) {
    fault(file + ", line " + line + ": " + what);
  }

  /** The same, in a message that names the file and the line. */
  public void fault(String message) {
    if (faults++ < mostFaults) {
      warnings.add(message);
    }
  }

  /** The choices, guesses included. */
  public List<String> all() {
    return List.copyOf(made);
  }

  /** The guesses and faults, each a whole message. */
  public List<String> warnings() {
    List<String> said = new ArrayList<>(warnings);
    if (faults > mostFaults) {
      said.add(file + ": " + (faults - mostFaults) + " more " + furtherFaults + " are not shown");
    }
    return said;
  }
}
