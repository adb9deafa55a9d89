package io.hushgrid.cli;

import static io.hushgrid.result.ReportWording.count;
import static java.util.Objects.requireNonNullElse;

import io.hushgrid.agent.fleet.FleetIds;
import io.hushgrid.bench.Printing;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.AuthorityReplacement;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PoolKeys;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Registrar;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Wording;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What each party does with its own keys. The authority's work is in {@link AuthorityCommands}. */
@Command(
    name = "keys",
    description = "Makes keys, and issues, lists and revokes certificates.",
    subcommands = {
      PoolCommands.Ask.class,
      PoolCommands.Certify.class,
      AuthorityCommands.Issue.class,
      AuthorityCommands.Place.class,
      AuthorityCommands.Renew.class,
      AuthorityCommands.Revoke.class,
      AuthorityCommands.Reform.class,
      AuthorityCommands.Refresh.class,
      AuthorityCommands.Upgrade.class
    })
final class KeysCommand extends Printing {
  private static final String AGENTS = "The directory of these agents' keys.";

  static final class PublicOption {
    @Option(
        names = "--public",
        paramLabel = "DIR",
        required = true,
        description = "The directory of public keys, the roster and the revocation list.")
    Path directory = Path.of("");

    PublicKeys keys() {
      return new PublicKeys(directory);
    }
  }

  @Command(name = "new", description = "Makes the key of the authority or of a service.")
  void make(
      @Parameters(paramLabel = "PARTY", description = "authority, operator, aggregator or auditor.")
          Party party,
      @Option(
              names = "--secrets",
              paramLabel = "DIR",
              required = true,
              description = "Where to write PARTY.key.")
          Path secrets,
      @Option(
              names = "--public",
              paramLabel = "DIR",
              required = true,
              description = "Where to write PARTY.pub.")
          Path open) {
    if (party == Party.AGENT) {
      throw new BadInputException("agents' keys are made with 'hushgrid keys agents'");
    }
    requireApart(secrets, open);
    SigningKey key =
        party == Party.AUTHORITY
            ? Registrar.found(secrets, open)
            : KeyFiles.generate(party, secrets, open, new SecureRandom());
    say(
        "Wrote "
            + secrets.resolve(party.label() + KeyFiles.SECRET_SUFFIX)
            + " and "
            + open.resolve(party.label() + KeyFiles.PUBLIC_SUFFIX)
            + ", fingerprint "
            + Hash.fingerprint(key.publicKey()));
  }

  private static void requireApart(Path secrets, Path open) {
    if (secrets.toAbsolutePath().normalize().startsWith(open.toAbsolutePath().normalize())) {
      throw new BadInputException(
          "--secrets: it lies in the public directory, which everyone gets; choose another");
    }
  }

  @Command(
      name = "replace-authority",
      description =
          "Makes a new key for the authority, and a new public directory with the same blocks.")
  void replaceAuthority(
      @Option(
              names = "--public",
              paramLabel = "DIR",
              required = true,
              description = "The authority's own copy of the public directory.")
          Path open,
      @Option(
              names = "--secrets",
              paramLabel = "DIR",
              required = true,
              description = "Where to write the new authority.key.")
          Path secrets,
      @Option(
              names = "--out",
              paramLabel = "DIR",
              required = true,
              description = "The new public directory.")
          Path out) {
    requireApart(secrets, open);
    requireApart(secrets, out);
    SigningKey key = AuthorityReplacement.replace(new PublicKeys(open), secrets, out);
    say(
        "Wrote "
            + out
            + " under the new authority "
            + Hash.fingerprint(key.publicKey())
            + ". Publish it between runs, and have every host of single agents run 'hushgrid keys accept'. Audits of earlier runs need the old authority.pub.");
  }

  @Command(
      name = "agents",
      description =
          "Makes a key for each agent that has none, and a file of their public keys for the authority.")
  void agents(
      @Option(names = "--agents", paramLabel = "DIR", required = true, description = AGENTS)
          Path directory,
      @Option(names = "--id", paramLabel = "ID", description = "An agent's id. Repeat it for more.")
          @Nullable List<String> named,
      @Option(
              names = "--fleet",
              paramLabel = "FILE",
              description = "Take the ids from a fleet file or a charging log.")
          @Nullable Path fleet,
      @Option(
              names = "--agent-column",
              paramLabel = "HEADER",
              defaultValue = "agent",
              description = "A log's column of ids. Default: agent.")
          String column,
      @Option(
              names = "--sheet",
              paramLabel = "NAME",
              description = "A log's sheet or JSON list, where several have that column.")
          @Nullable String sheet,
      @Option(
              names = "--out",
              paramLabel = "FILE",
              required = true,
              description = "Where to write the public keys. It holds no id.")
          Path out) {
    Set<String> ids = new LinkedHashSet<>(named == null ? List.of() : named);
    if (ids.stream().anyMatch(id -> id.isBlank() || id.length() > InputLimits.MAX_ID_LENGTH)) {
      throw new BadInputException(
          "--id: an id has 1 to " + InputLimits.MAX_ID_LENGTH + " characters");
    }
    if (fleet != null) {
      ids.addAll(FleetIds.read(fleet, column, sheet));
    }
    if (ids.isEmpty()) {
      throw new BadInputException("name the agents with --id or --fleet");
    }
    if (Files.exists(out)) {
      throw new BadInputException(
          "--out: " + out + " already exists, and a key is never overwritten; name a new file");
    }
    Map<String, SigningKey> keys = new AgentKeys(directory).generate(ids, new SecureRandom());
    KeyFiles.writePublicKeys(
        out, Party.AGENT, keys.values().stream().map(SigningKey::publicKey).toList());
    say(
        directory
            + " holds the keys of "
            + count(keys.size(), "agent")
            + ". Hand "
            + out
            + " to the authority.");
  }

  @Command(
      name = "accept",
      description = "Takes these agents' certificates from the authority's roster.")
  void accept(
      @Option(names = "--agents", paramLabel = "DIR", required = true, description = AGENTS)
          Path directory,
      @Mixin PublicOption open) {
    Roster roster = open.keys().roster();
    Revocations revoked = open.keys().revocations();
    AgentKeys agents = new AgentKeys(directory);
    Map<String, SigningKey> keys = agents.keys();
    Map<Bytes, Certificate> blockOf = roster.byMember();
    Map<String, SigningKey> pools = new PoolKeys(directory).keys();
    pools.forEach(
        (name, key) ->
            say(
                "Pool "
                    + name
                    + " is "
                    + state(blockOf.get(key.publicKey()), revoked)
                    + ". It reads its certificate from the public directory, and needs no 'accept'."));
    keys.values().removeIf(key -> revoked.moved().containsKey(key.publicKey()));
    if (keys.values().stream().noneMatch(key -> blockOf.containsKey(key.publicKey()))) {
      if (!pools.isEmpty()) {
        return;
      }
      throw new BadInputException(
          open.directory
              + ": the roster certifies no agent of "
              + directory
              + "; has the authority run 'hushgrid keys issue'?");
    }
    agents.accept(roster);
    long valid =
        keys.values().stream()
            .filter(key -> state(blockOf.get(key.publicKey()), revoked).equals("valid"))
            .count();
    say(
        String.format(Locale.ROOT, "%,d of ", valid)
            + count(keys.size(), "agent")
            + " can take part, under the authority "
            + Hash.fingerprint(roster.authority()));
  }

  @Command(
      name = "list",
      description = "Lists the blocks and pools, or with --agents the keys of one directory.")
  void list(
      @Mixin PublicOption open,
      @Option(names = "--agents", paramLabel = "DIR", description = AGENTS)
          @Nullable Path directory) {
    Roster roster = open.keys().roster();
    Revocations revoked = open.keys().revocations();
    if (directory == null) {
      listBlocks(roster, revoked);
      return;
    }
    Map<Bytes, Certificate> blockOf = roster.byMember();
    say("fingerprint       block             state    id");
    new PoolKeys(directory)
        .keys()
        .forEach((name, key) -> listKey(key.publicKey(), "pool " + name, blockOf, revoked));
    new AgentKeys(directory)
        .keys()
        .forEach((id, key) -> listKey(key.publicKey(), id, blockOf, revoked));
  }

  private void listKey(Bytes key, String id, Map<Bytes, Certificate> blockOf, Revocations revoked) {
    Certificate block = blockOf.get(key);
    String pool = revoked.moved().get(key);
    String state = revoked.agents().contains(key) ? "barred" : state(block, revoked);
    out()
        .printf(
            "%s  %-16s  %-7s  %s%n",
            Hash.fingerprint(key),
            requireNonNullElse(pool, block == null ? "-" : block.block()),
            pool == null ? state : "moved",
            Wording.plain(id));
  }

  private void listBlocks(Roster roster, Revocations revoked) {
    say("block             state    expires               members");
    for (Certificate block : roster.certificates()) {
      String members =
          block.members().stream().map(Hash::fingerprint).collect(Collectors.joining(" "));
      String node = block.node().isEmpty() ? "" : " at " + Wording.plain(block.node());
      String place = block.placement().length() == 0 ? "" : "  in group " + block.group() + node;
      out()
          .printf(
              "%-16s  %-7s  %-20s  %s%n",
              block.block(),
              state(block, revoked),
              block.expiresAt(),
              members + (block.isPool() ? "  a pool of " + PoolCommands.describe(block) : place));
    }
    long pools =
        roster.holding(revoked, Instant.now()).stream().filter(Certificate::isPool).count();
    say(
        "Authority %s, revocation list %d: %s can take part, and %d wait for a new block."
            .formatted(
                Hash.fingerprint(roster.authority()),
                revoked.serial(),
                (pools == 0 ? "" : count(pools, "pool") + " and ")
                    + count(
                        roster.fleetSize(revoked, Instant.now()) - pools,
                        pools == 0 ? "agent" : "single agent"),
                roster.stranded(revoked).size()));
    if (revoked.expiresAt() != null) {
      String tense = Instant.now().isBefore(revoked.expiresAt()) ? "expires" : "expired";
      say("The list " + tense + " at " + revoked.expiresAt() + ".");
    }
  }

  private static String state(@Nullable Certificate block, Revocations revoked) {
    if (block == null) {
      return "waiting";
    }
    if (revoked.blocks().contains(block.block())) {
      return "revoked";
    }
    return Instant.now().isBefore(block.expiresAt()) ? "valid" : "expired";
  }

  private void say(String line) {
    out().println(line);
  }
}
