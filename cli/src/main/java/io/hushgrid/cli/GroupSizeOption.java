package io.hushgrid.cli;

import io.hushgrid.protocol.identity.Authority;
import picocli.CommandLine.Option;

/** The option of every command that forms groups. */
final class GroupSizeOption {
  @Option(
      names = "--group-size",
      paramLabel = "N",
      description = "About how many agents are in a group. Default: ${DEFAULT-VALUE}.")
  int size = Authority.DEFAULT_GROUP_SIZE;
}
