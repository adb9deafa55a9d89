package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.identity.AgentKeys;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeysCommandTest {
  @TempDir Path folder;
  private Path open;
  private Path depot;
  private PublicKeys published;

  @BeforeEach
  void certifyADepotOfSix() throws IOException {
    open = folder.resolve("public");
    depot = folder.resolve("depot");
    published = new PublicKeys(open);
    succeeds(Console.execute("keys", "new", "authority", "--secrets", folder, "--public", open));
    Path log =
        Files.writeString(
            folder.resolve("log.csv"),
            "User;Start;kWh\n"
                + IntStream.range(0, 9)
                    .mapToObj(n -> "car-" + n % 6 + ";2020-01-0" + (n + 1) + " 10:00;4\n")
                    .collect(Collectors.joining()));
    succeeds(
        Console.execute(
            "keys",
            "agents",
            "--agents",
            depot,
            "--fleet",
            log,
            "--agent-column",
            "User",
            "--out",
            folder.resolve("depot.pub")));
    assertThat(succeeds(authority("issue", "--block-size", 3, folder.resolve("depot.pub"))))
        .contains("6 agents into 2 new blocks");
    succeeds(Console.execute("keys", "accept", "--agents", depot, "--public", open));
  }

  @Test
  void agentsGetCertificatesWithoutHandingOverANameOrASecret() throws IOException {
    Map<String, Credentials> agents = new AgentKeys(depot).credentials();
    assertThat(agents).hasSize(6);
    agents.values().forEach(agent -> published.trust().check(agent.certificate(), Instant.now()));
    assertThat(
            Files.readString(folder.resolve("depot.pub"))
                + Files.readString(open.resolve("roster")))
        .doesNotContain("car-", HexFormat.of().formatHex(agents.get("car-0").key().exportSecret()));
    assertThat(succeeds(Console.execute("keys", "list", "--public", open)))
        .contains("6 agents can take part");
  }

  @Test
  void newcomersFormNewBlocksAndNoSmallerOnes() throws IOException {
    List<Certificate> before = published.roster().certificates();
    Path fleet =
        Files.writeString(
            folder.resolve("fleet.yaml"),
            "agents:\n- {id: car-0, devices: []}\n- {id: van, devices: []}\n");
    Path more = folder.resolve("more.pub");
    succeeds(
        Console.execute(
            "keys", "agents", "--agents", depot, "--fleet", fleet, "--id", "bus", "--out", more));

    refuses(authority("issue", more), "a block needs 10 agents, and there are only 2");
    assertThat(succeeds(authority("issue", "--block-size", 2, more)))
        .contains("2 agents into 1 new block", "Passed over 1");
    assertThat(published.roster().certificates()).hasSize(3).containsAll(before);
  }

  @Test
  void revokingAnAgentTakesItsBlockOutUntilTheRestAreReformed() {
    Credentials gone = new AgentKeys(depot).credentials().get("car-2");
    assertThat(succeeds(authority("revoke", "--agent", Hash.fingerprint(gone.key().publicKey()))))
        .contains("list 1", "2 agents");
    assertThatThrownBy(() -> published.trust().check(gone.certificate(), Instant.now()))
        .isInstanceOf(Rejection.class);
    assertThat(published.fleetSize(Instant.now())).isEqualTo(3);

    refuses(authority("reform", "--block-size", 2), "can reveal who changed");
    succeeds(authority("reform", "--block-size", 2, "--accept-risk"));
    assertThat(succeeds(authority("issue", "--block-size", 2, folder.resolve("depot.pub"))))
        .contains("Passed over 6");
    assertThat(succeeds(Console.execute("keys", "accept", "--agents", depot, "--public", open)))
        .contains("5 of 6");
    assertThat(new AgentKeys(depot).credentials()).hasSize(5).doesNotContainKey("car-2");
    assertThat(succeeds(Console.execute("keys", "list", "--public", open, "--agents", depot)))
        .containsPattern("barred +car-2");
  }

  @Test
  void renewalKeepsEachBlockAsItIs() {
    List<Certificate> before = published.roster().certificates();
    Instant later = Instant.now().plus(Duration.ofDays(400));
    assertThat(published.fleetSize(later)).isZero();
    succeeds(authority("renew", "--days", 730));
    assertThat(published.fleetSize(later)).isEqualTo(6);
    assertThat(published.roster().certificates())
        .usingRecursiveFieldByFieldElementComparatorOnFields("block", "members")
        .isEqualTo(before);
  }

  @Test
  void refusesWhatWouldLoseOrExposeAKey() {
    refuses(
        Console.execute(
            "keys", "new", "authority", "--secrets", folder, "--public", folder.resolve("other")),
        "never overwritten");
    refuses(
        Console.execute("keys", "new", "operator", "--secrets", open, "--public", open),
        "everyone gets");
    refuses(authority("issue", depot.resolve("car-0.key")), "this is a signing-key file");
    refuses(authority("revoke", "--agent", "ab"), "no fingerprint in the roster");
    refuses(authority("revoke", "--block", "ab"), "no block ab");
    assertThat(published.revocations().serial()).isZero();
  }

  private Path newcomers(String name, int count) {
    Path file = folder.resolve(name + ".pub");
    succeeds(
        Console.execute(
            Stream.concat(
                    Stream.of("keys", "agents", "--agents", depot, "--out", file),
                    IntStream.range(0, count).boxed().flatMap(n -> Stream.of("--id", name + n)))
                .toArray()));
    return file;
  }

  @Test
  void aNodeGetsGroupsOfItsOwnAndNeverLessThanABlock() {
    refuses(authority("issue", "--node", "lane", newcomers("few", 3)), "attach them to its parent");

    succeeds(
        authority(
            "issue",
            "--node",
            "street",
            "--block-size",
            2,
            "--group-size",
            4,
            newcomers("many", 9)));

    assertThat(
            published.roster().certificates().stream()
                .map(block -> block.node() + " " + block.group())
                .distinct())
        .containsExactlyInAnyOrder(" 0", "street 1", "street 2");
    published
        .roster()
        .certificates()
        .forEach(block -> published.trust().check(block, Instant.now()));
  }

  @Test
  void aBlockCanBePlacedWholeButMovingAnAgentIsAReforming() {
    Certificate block = published.roster().certificates().get(0);

    refuses(
        authority("issue", "--node", "street", "--block-size", 2, folder.resolve("depot.pub")),
        "re-forming");
    succeeds(authority("place", "--block", block.block(), "--node", "street"));

    assertThat(published.roster().byMember().get(block.members().get(0)))
        .extracting(Certificate::members, Certificate::node)
        .containsExactly(block.members(), "street");
  }

  private Console authority(String command, Object... more) {
    return Console.execute(
        Stream.concat(
                Stream.of(
                    "keys", command, "--key", folder.resolve("authority.key"), "--public", open),
                Stream.of(more))
            .toArray());
  }

  private static String succeeds(Console console) {
    assertThat(console.status()).as(console.err()).isZero();
    return console.out();
  }

  private static void refuses(Console console, String reason) {
    assertThat(console.err()).contains(reason);
    assertThat(console.status()).isEqualTo(2);
  }
}
