package io.hushgrid.bench;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** A command, or a group of options, that prints. Its writers flush each line. */
public abstract class Printing {
  @Spec private @Nullable CommandSpec spec;

  /** Where results go. */
  protected PrintWriter out() {
    return requireNonNull(spec).commandLine().getOut();
  }

  /** Where progress and warnings go. */
  protected PrintWriter err() {
    return requireNonNull(spec).commandLine().getErr();
  }

  /** Tells of something that does not stop the command. */
  protected void warn(String warning) {
    err().println("warning: " + warning);
  }
}
