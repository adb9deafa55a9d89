package io.hushgrid.cli;

import static io.hushgrid.result.ReportWording.count;

import io.hushgrid.bench.Printing;
import io.hushgrid.cli.KeysCommand.PublicOption;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PoolNames;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The subcommands of {@code keys} that need the authority's secret. */
final class AuthorityCommands {
  private static final String WARNING =
      "re-forming can reveal who changed: an operator that has learnt a block's sum can subtract the sum of the same block less one agent, and has that agent's data."
          + " Re-form many blocks at once, together with newcomers";

  private AuthorityCommands() {}

  abstract static class AuthorityCommand extends Printing implements Runnable {
    @Option(
        names = "--key",
        paramLabel = "FILE",
        required = true,
        description = "The authority's signing key.")
    Path key = Path.of("");

    @Mixin PublicOption published = new PublicOption();

    /** Does the work, and says what it did. */
    abstract String work(Registrar registrar);

    @Override
    public void run() {
      try (Registrar registrar =
          new Registrar(KeyFiles.readSigningKey(key, Party.AUTHORITY), published.keys())) {
        out().println(work(registrar));
      } catch (IllegalArgumentException e) {
        throw new BadInputException(String.valueOf(e.getMessage()), e);
      }
    }
  }

  static final class Validity {
    @Option(
        names = "--days",
        paramLabel = "N",
        description = "How long the certificates hold. Default: ${DEFAULT-VALUE}.")
    int days = 365;

    Instant expiresAt() {
      return inDays(days);
    }
  }

  private static Instant inDays(int days) {
    OptionValues.requireFromOneTo(36_500, "--days", days);
    return Instant.now().truncatedTo(ChronoUnit.SECONDS).plus(Duration.ofDays(days));
  }

  /** A node's id as a grid file has it, with its accents composed. */
  static String nodeId(String given) {
    if (given.length() > InputLimits.MAX_ID_LENGTH) {
      throw new BadInputException(
          "--node: an id has at most " + InputLimits.MAX_ID_LENGTH + " characters");
    }
    return Normalizer.normalize(given, Normalizer.Form.NFC);
  }

  @Command(
      name = "place",
      description =
          "Gives whole blocks a node above all their members, and a group there. No block changes.")
  static final class Place extends AuthorityCommand {
    @Option(
        names = "--block",
        paramLabel = "ID",
        split = ",",
        required = true,
        description = "A block, as 'keys list' shows it.")
    List<String> blocks = new ArrayList<>();

    @Option(names = "--node", paramLabel = "ID", description = "The node. Default: the root.")
    String node = "";

    @Mixin GroupSizeOption groups = new GroupSizeOption();

    @Override
    String work(Registrar registrar) {
      List<Certificate> placed = registrar.place(blocks, nodeId(node), groups.size);
      return "Placed "
          + count(placed.size(), "block")
          + " in "
          + count(placed.stream().map(Certificate::group).distinct().count(), "group")
          + (placed.stream().allMatch(Certificate::isPool)
              ? ". Publish the directory to every party."
              : ". Have their hosts run 'hushgrid keys accept'.");
    }
  }

  abstract static class Dealing extends AuthorityCommand {
    @Mixin Validity validity = new Validity();

    @Option(
        names = "--block-size",
        paramLabel = "N",
        description = "The fewest agents in a block. Default: ${DEFAULT-VALUE}.")
    int blockSize = Authority.DEFAULT_BLOCK_SIZE;

    @Option(
        names = "--node",
        paramLabel = "ID",
        description =
            "The node of the network that these agents are connected at. Default: the root.")
    String node = "";

    @Mixin GroupSizeOption groups = new GroupSizeOption();

    Registrar.Deal deal() {
      return new Registrar.Deal(blockSize, groups.size, nodeId(node), validity.expiresAt());
    }

    static Set<Bytes> applicants(List<Path> given) {
      Set<Bytes> keys = new HashSet<>();
      for (Path path : given) {
        try (Stream<Path> files =
            Files.isDirectory(path)
                ? Files.list(path).filter(file -> file.toString().endsWith(KeyFiles.PUBLIC_SUFFIX))
                : Stream.of(path)) {
          files.forEach(file -> keys.addAll(KeyFiles.readPublicKeys(file, Party.AGENT)));
        } catch (IOException e) {
          throw new BadInputException(path + ": cannot list this directory", e);
        }
      }
      return keys;
    }

    static int members(List<Certificate> blocks) {
      return blocks.stream().mapToInt(block -> block.members().size()).sum();
    }

    static String dealt(List<Certificate> blocks) {
      return "Dealt "
          + count(members(blocks), "agent")
          + " into "
          + count(blocks.size(), "new block")
          + ".";
    }
  }

  @Command(
      name = "issue",
      description = "Deals new agents into new blocks at random, and certifies them.")
  static final class Issue extends Dealing {
    @Parameters(
        paramLabel = "FILE",
        arity = "1..*",
        description = "Agents' public keys, or a directory of .pub files.")
    List<Path> files = new ArrayList<>();

    @Override
    String work(Registrar registrar) {
      Set<Bytes> applicants = applicants(files);
      if (applicants.isEmpty()) {
        throw new BadInputException("there is no agent's public key in " + files);
      }
      List<Certificate> blocks = registrar.issue(applicants, deal());
      int passed = applicants.size() - members(blocks);
      return dealt(blocks)
          + (passed == 0
              ? ""
              : " Passed over "
                  + passed
                  + " that the roster holds already, or that are barred or have moved.");
    }
  }

  @Command(
      name = "reform",
      description =
          "Deals the agents whose blocks were revoked into new ones. It can reveal who changed.")
  static final class Reform extends Dealing {
    @Parameters(
        paramLabel = "FILE",
        description =
            "Newcomers' public keys, to mix in; with --node, also those of agents that move there.")
    List<Path> files = new ArrayList<>();

    @Option(names = "--accept-risk", description = "Go on, though it can reveal who changed.")
    boolean accepted;

    @Override
    String work(Registrar registrar) {
      if (!accepted) {
        throw new BadInputException(WARNING + ", and give --accept-risk");
      }
      List<Certificate> blocks = registrar.reform(applicants(files), deal());
      warn(WARNING);
      return dealt(blocks);
    }
  }

  @Command(
      name = "renew",
      description = "Extends every block that is not revoked, with the same members.")
  static final class Renew extends AuthorityCommand {
    @Mixin Validity validity = new Validity();

    @Override
    String work(Registrar registrar) {
      Instant expiresAt = validity.expiresAt();
      return "Renewed "
          + count(registrar.renew(expiresAt).size(), "block")
          + " until "
          + expiresAt
          + ".";
    }
  }

  @Command(
      name = "upgrade",
      description =
          "Moves a public directory of release 0.1.0 to the latest formats. Upgrade every party first.")
  static final class Upgrade extends AuthorityCommand {
    @Override
    String work(Registrar registrar) {
      return registrar.upgrade()
          ? "Upgraded " + published.directory + ". Release 0.1.0 can no longer read it."
          : published.directory + " has the latest formats already.";
    }
  }

  @Command(
      name = "refresh",
      description = "Signs the revocation list again, to expire after some days.")
  static final class Refresh extends AuthorityCommand {
    @Option(
        names = "--days",
        paramLabel = "N",
        required = true,
        description = "How long the list is fresh; 0 for ever.")
    int days;

    @Override
    String work(Registrar registrar) {

      Revocations list = registrar.refresh(days == 0 ? null : inDays(days));
      return "Revocation list "
          + list.serial()
          + (list.expiresAt() == null ? " never expires" : " expires at " + list.expiresAt())
          + ". Publish it to every party.";
    }
  }

  @Command(
      name = "revoke",
      description = "Bars agents or pools for good, and revokes their whole blocks.")
  static final class Revoke extends AuthorityCommand {
    @Option(
        names = "--agent",
        paramLabel = "FINGERPRINT",
        split = ",",
        description = "An agent, as 'keys list' shows it, or its whole key.")
    List<String> agents = new ArrayList<>();

    @Option(
        names = "--agents-in",
        paramLabel = "FILE",
        description = "Every agent in a file of public keys.")
    List<Path> files = new ArrayList<>();

    @Option(
        names = "--block",
        paramLabel = "ID",
        split = ",",
        description = "A block, whose members may all be dealt again.")
    List<String> blocks = new ArrayList<>();

    @Option(
        names = "--pool",
        paramLabel = "NAME",
        split = ",",
        description = "A pool. Its host may ask for the same name with a new key.")
    List<String> pools = new ArrayList<>();

    @Override
    String work(Registrar registrar) {
      Roster roster = published.keys().roster();
      pools.forEach(name -> blocks.addAll(blocksOf(name, roster)));
      Set<Bytes> members = roster.byMember().keySet();
      Set<Bytes> barred = Dealing.applicants(files);
      agents.forEach(agent -> barred.add(find(agent, members)));
      if (barred.isEmpty() && blocks.isEmpty()) {
        throw new BadInputException(
            "say what to revoke, with --agent, --agents-in, --block or --pool");
      }
      Revocations list = registrar.revoke(blocks, barred);
      int stranded = roster.stranded(list).size();
      return "Revocation list "
          + list.serial()
          + " withdraws "
          + count(list.blocks().size(), "block")
          + " in all. Publish it to every party. "
          + (stranded == 0
              ? ""
              : "Left out until 'hushgrid keys reform': " + count(stranded, "agent") + ". ")
          + "Households that are left out go on drawing their last schedules, and runs keep a reserve for them.";
    }

    private static List<String> blocksOf(String pool, Roster roster) {
      List<String> ids =
          roster.certificates().stream()
              .filter(Certificate::isPool)
              .map(Certificate::block)
              .filter(id -> PoolNames.of(id).equals(pool))
              .toList();
      if (ids.isEmpty()) {
        throw new BadInputException(
            "--pool: the roster has no pool " + Wording.quote(pool) + "; see 'hushgrid keys list'");
      }
      return ids;
    }

    private static Bytes find(String fingerprint, Set<Bytes> members) {
      String start = fingerprint.toLowerCase(Locale.ROOT);
      List<Bytes> found =
          members.stream()
              .filter(member -> start.length() >= 16 && member.hex().startsWith(start))
              .toList();
      if (found.size() != 1) {
        throw new BadInputException(
            "--agent: "
                + Wording.quote(fingerprint)
                + (found.isEmpty()
                    ? " is no fingerprint in the roster; see 'hushgrid keys list'"
                    : " fits several agents; give the whole key"));
      }
      return found.get(0);
    }
  }
}
