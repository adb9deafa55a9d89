package io.hushgrid.cli;

import static io.hushgrid.result.ReportWording.count;
import static java.util.Objects.requireNonNull;

import io.hushgrid.bench.Printing;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.PoolCertification;
import io.hushgrid.protocol.identity.PoolKeys;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.protocol.identity.SignedPoolRequest;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.Wording;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The two steps that make a pool: the host asks, and the authority certifies. */
final class PoolCommands {
  private PoolCommands() {}

  @Command(
      name = "pool",
      description = "Makes a pool's key, unless it has one, and a request for the authority.")
  static final class Ask extends Printing implements Runnable {
    @Option(
        names = "--agents",
        paramLabel = "DIR",
        required = true,
        description = "The directory of this host's keys.")
    Path directory = Path.of("");

    @Option(
        names = "--name",
        paramLabel = "NAME",
        required = true,
        description = "The pool's public name: lower-case letters, digits and hyphens.")
    String name = "";

    @Option(
        names = "--node",
        paramLabel = "ID",
        description = "The node that its households are connected at. Default: the root.")
    String node = "";

    @Option(
        names = "--most-agents",
        paramLabel = "N",
        required = true,
        description = "The most households that it will answer for.")
    int mostAgents;

    @Option(
        names = "--most-kw",
        paramLabel = "KW",
        required = true,
        description = "The most power, as the sum of each device's greatest.")
    double mostKw;

    @Option(
        names = "--move",
        description = "Move this host's single agents at that node into the pool.")
    boolean move;

    @Option(
        names = "--out",
        paramLabel = "FILE",
        required = true,
        description = "Where to write the request. It holds no household's id.")
    Path out = Path.of("");

    @Override
    public void run() {
      if (Files.exists(out)) {
        throw new BadInputException("--out: " + out + " already exists; name a new file");
      }
      SignedPoolRequest request;
      try {
        request =
            new PoolKeys(directory)
                .request(
                    name, AuthorityCommands.nodeId(node), new Ceilings(mostAgents, mostKw), move);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
      request.write(out);
      out()
          .println(
              "Pool "
                  + name
                  + " has the key "
                  + Hash.fingerprint(request.key())
                  + ". Hand "
                  + out
                  + " to the authority."
                  + (move
                      ? " It moves " + count(request.consents().size(), "agent") + " into the pool."
                      : ""));
      warn(
          "a pool's sum is not secret from the operator, and one household that joins or leaves shows between two runs");
    }
  }

  @Command(name = "certify-pool", description = "Certifies a host's pool, or changes its ceilings.")
  static final class Certify extends AuthorityCommands.AuthorityCommand {
    @Parameters(paramLabel = "FILE", description = "The host's request.")
    Path file = Path.of("");

    @Mixin AuthorityCommands.Validity validity = new AuthorityCommands.Validity();

    @Option(
        names = "--most-agents",
        paramLabel = "N",
        description = "Grant fewer households than were asked for.")
    @Nullable Integer mostAgents;

    @Option(
        names = "--most-kw",
        paramLabel = "KW",
        description = "Grant less power than was asked for.")
    @Nullable Double mostKw;

    @Option(
        names = "--own-group",
        description = "Open a group for it, in place of joining one of its node.")
    boolean ownGroup;

    @Mixin GroupSizeOption groups = new GroupSizeOption();

    @Override
    String work(Registrar registrar) {
      SignedPoolRequest request = SignedPoolRequest.read(file);
      AuthorityCommands.nodeId(request.node());
      Ceilings granted =
          new Ceilings(
              mostAgents == null ? request.ceilings().agents() : mostAgents,
              mostKw == null ? request.ceilings().kw() : mostKw);
      boolean first =
          published.keys().roster().certificates().stream().noneMatch(Certificate::isPool);
      PoolCertification done =
          registrar.certifyPool(
              request,
              new PoolCertification.Grant(granted, ownGroup, groups.size, validity.expiresAt()));
      if (first) {
        warn(
            "release 0.2.0 cannot read a roster with a pool, and runs now need protocol 3; upgrade every party before you publish it");
      }
      List<String> lines = new ArrayList<>();
      lines.add(
          "Certified "
              + done.certificate().block()
              + (done.again() ? " again" : "")
              + ", with the key "
              + Hash.fingerprint(request.key())
              + ": "
              + describe(done.certificate())
              + ".");
      if (!request.consents().isEmpty()) {
        int passed = request.consents().size() - done.moved().size();
        lines.add(
            "Moved "
                + count(done.moved().size(), "agent")
                + " into it, and revoked "
                + count(done.revoked().size(), "block")
                + "."
                + (passed == 0
                    ? ""
                    : " Passed over " + passed + " that had moved already, or that are barred."));
      }
      if (!done.stranded().isEmpty()) {
        lines.add(
            "Left out until their hosts move them too, or until 'hushgrid keys reform': "
                + count(done.stranded().size(), "block-mate")
                + ".");
        done.stranded().stream()
            .map(mate -> "  " + Hash.fingerprint(mate))
            .sorted()
            .forEach(lines::add);
      }
      lines.add(
          "Publish "
              + published.directory
              + " to every party. The host needs no 'hushgrid keys accept'.");
      return String.join(System.lineSeparator(), lines);
    }
  }

  /** A pool's ceilings and its place. */
  static String describe(Certificate pool) {
    return String.format(
        Locale.ROOT,
        "up to %s and %s kW, in group %d at %s",
        count(pool.mostAgents(), "household"),
        BigDecimal.valueOf(requireNonNull(pool.pool()).kw()).stripTrailingZeros().toPlainString(),
        pool.group(),
        pool.node().isEmpty() ? "the root" : Wording.plain(pool.node()));
  }
}
