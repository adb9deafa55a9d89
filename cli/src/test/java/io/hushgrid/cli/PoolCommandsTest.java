package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.HostKeys;
import io.hushgrid.protocol.identity.KeyFiles;
import io.hushgrid.protocol.identity.Party;
import io.hushgrid.protocol.identity.PoolKeys;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Revocations;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolCommandsTest {
  @TempDir Path folder;
  private ThrowAwayKeys keys;
  private PublicKeys published;
  private int requests;

  @BeforeEach
  void dealTwoHostsIntoOneBlock() {
    keys =
        ThrowAwayKeys.create(
            folder.resolve("keys"),
            List.of(List.of("car-1", "car-2", "car-3"), List.of("van-1", "van-2")),
            5);
    published = keys.publicKeys();
  }

  @Test
  void aPoolTakesOneCommandOfTheHostAndOneOfTheAuthority() throws IOException {
    Path request = ask(2, "north-1", "--node", "a street");
    assertThatThrownBy(() -> host(2)).hasMessageContaining("certify-pool");
    assertThat(head("roster")).isEqualTo("hushgrid roster 1");

    assertThat(succeeds(authority("certify-pool", "--most-agents", 80, request)))
        .contains("up to 80 households and 1500.5 kW");

    Certificate pool = host(2).pools().get("north-1").certificate();
    published.trust().check(pool, Instant.now());
    assertThat(pool.block()).matches("north-1-[0-9a-f]{12}");
    assertThat(pool.node()).isEqualTo("a street");
    assertThat(pool.pool()).isEqualTo(new Ceilings(80, 1500.5));
    assertThat(head("roster")).isEqualTo("hushgrid roster 3");
    assertThat(head("revocations")).isEqualTo("hushgrid revocations 2");
    assertThat(succeeds(Console.execute("keys", "list", "--public", published.directory())))
        .contains("1 pool and 5 single agents can take part");
    assertThat(succeeds(onHost(2, "accept"))).contains("Pool north-1 is valid");
  }

  @Test
  void aMoveNamesTheStrandedAndTheMovedAreNeverDealtAgain() throws IOException {
    Path request = ask(0, "north", "--move");
    assertThat(Files.readString(request)).doesNotContain("car-");
    List<Bytes> mates = keys.agents(1).keys().values().stream().map(SigningKey::publicKey).toList();

    assertThat(succeeds(authority("certify-pool", request)))
        .contains("Moved 3 agents", "revoked 1 block", "2 block-mates")
        .contains(mates.stream().map(Hash::fingerprint).toList());
    assertThat(head("revocations")).isEqualTo("hushgrid revocations 3");
    assertThat(succeeds(authority("certify-pool", request))).contains("Passed over 3");
    assertThat(published.roster().stranded(published.revocations()))
        .containsExactlyInAnyOrderElementsOf(mates);

    Path again = folder.resolve("again.pub");
    KeyFiles.writePublicKeys(
        again,
        Party.AGENT,
        keys.agents(0).keys().values().stream().map(SigningKey::publicKey).toList());
    assertThat(succeeds(authority("reform", "--accept-risk", "--block-size", 2, again)))
        .contains("Dealt 2 agents");
    assertThat(succeeds(authority("issue", "--block-size", 2, again))).contains("Passed over 3");
    succeeds(authority("refresh", "--days", 3));
    succeeds(onHost(0, "accept"));
    assertThat(succeeds(onHost(0, "list"))).containsPattern("north-\\w+ +moved +car-2");
    assertThat(host(0).agents()).isEmpty();
    assertThat(host(0).moved()).containsOnlyKeys("car-1", "car-2", "car-3");
  }

  @Test
  void aRequestThatWasChangedOrLacksConsentChangesNothing() throws IOException {
    Path request = ask(0, "north", "--move");
    Path edited =
        Files.writeString(
            folder.resolve("edited"),
            Files.readString(request).replace("most-agents 100", "most-agents 900"));
    refuses(authority("certify-pool", edited), "did not sign this request");

    String consent =
        Files.readAllLines(request).stream()
            .filter(line -> line.startsWith("move "))
            .findFirst()
            .orElseThrow();
    Path unsigned =
        Files.writeString(
            folder.resolve("unsigned"),
            Files.readString(request).replace(consent, consent.substring(0, 70) + "00".repeat(64)));
    refuses(authority("certify-pool", unsigned), "did not consent");
    refuses(authority("certify-pool", "--most-kw", 9000, request), "not raised");
    refuses(authority("certify-pool", "--most-agents", 2, request), "3 agents would move");
    refuses(asking(0, "North Side"), "lower-case");
    refuses(asking(0, "south", "--move", "--node", "lane"), "none can move");

    assertThat(published.revocations().serial()).isZero();
    assertThat(published.roster().certificates()).noneMatch(Certificate::isPool);
  }

  @Test
  void theSameKeyKeepsItsIdAndGroupWhileTheGroupHasRoom() {
    Certificate first = keys.addPool(2, "north", "", new Ceilings(10, 10), false);
    Certificate large =
        keys.addPool(3, "large", "", new Ceilings(Ceilings.MOST_AGENTS - 105, 10), false);
    assertThat(large.group()).isEqualTo(first.group());

    assertThat(succeeds(authority("certify-pool", ask(2, "north"))))
        .contains(first.block() + " again", "100 households");
    assertThatThrownBy(() -> keys.addPool(2, "north", "", new Ceilings(101, 10), false))
        .hasMessageContaining("room for a ceiling of 100");
    refuses(authority("certify-pool", ask(2, "north", "--node", "lane")), "keys place");
    assertThat(keys.addPool(4, "next", "", new Ceilings(10, 10), false).group())
        .isNotEqualTo(first.group());
    assertThat(host(2).pools().get("north").certificate().group()).isEqualTo(first.group());
  }

  @Test
  void aLostKeyIsRevokedAndReplacedUnderTheSameName() throws IOException {
    Path first = ask(0, "north", "--move");
    succeeds(authority("certify-pool", first));
    Certificate lost = host(0).pools().get("north").certificate();
    Files.delete(new PoolKeys(keys.agents(0).directory()).fileOf("north"));
    assertThatThrownBy(() -> host(0)).hasMessageContaining("whose key is not here");

    Path second = ask(0, "north");
    refuses(authority("certify-pool", second), "revoke --pool north");
    succeeds(authority("revoke", "--pool", "north"));
    refuses(authority("certify-pool", first), "this key is revoked");
    succeeds(authority("certify-pool", second));

    assertThat(host(0).pools().get("north").certificate().block()).isNotEqualTo(lost.block());
    assertThat(host(0).moved()).containsEntry("car-1", "north");
    assertThat(published.roster().stranded(published.revocations())).hasSize(2);
  }

  @Test
  void aPoolIsRenewedPlacedAndCarriedToANewAuthority() {
    succeeds(authority("certify-pool", "--days", 1, ask(0, "north", "--move")));
    String id = host(0).pools().get("north").certificate().block();
    succeeds(authority("renew", "--days", 30));
    succeeds(authority("place", "--block", id, "--node", "lane"));
    Path next = folder.resolve("next");
    succeeds(
        Console.execute(
            "keys",
            "replace-authority",
            "--public",
            published.directory(),
            "--secrets",
            folder.resolve("secrets"),
            "--out",
            next));
    published = new PublicKeys(next);

    Certificate pool = host(0).pools().get("north").certificate();
    published.trust().check(pool, Instant.now().plus(Duration.ofDays(20)));
    assertThat(pool).extracting(Certificate::block, Certificate::node).containsExactly(id, "lane");
    assertThat(host(0).moved()).hasSize(3);
  }

  @Test
  void aDirectoryOfTheFirstReleaseIsRefusedUntilItIsUpgraded() {
    new Revocations(0, Set.of(), Set.of(), Map.of(), 1, null)
        .write(
            published.directory().resolve(Revocations.FILE),
            KeyFiles.readSigningKey(keys.signingKey(Party.AUTHORITY), Party.AUTHORITY));
    Path request = ask(2, "north");
    refuses(authority("certify-pool", request), "format of release 0.1.0");
    succeeds(authority("upgrade"));
    succeeds(authority("certify-pool", request));
  }

  private HostKeys host(int host) {
    return HostKeys.read(
        keys.agents(host).directory(), published.knownBlocks(), published.revocations());
  }

  private String head(String file) throws IOException {
    return Files.readAllLines(published.directory().resolve(file)).get(0);
  }

  private Path ask(int host, String name, Object... more) {
    succeeds(asking(host, name, more));
    return folder.resolve("request-" + requests);
  }

  private Console asking(int host, String name, Object... more) {
    requests++;
    return keys(
        List.of(
            "pool",
            "--agents",
            keys.agents(host).directory(),
            "--name",
            name,
            "--most-agents",
            100,
            "--most-kw",
            1500.5,
            "--out",
            folder.resolve("request-" + requests)),
        more);
  }

  private Console onHost(int host, String command) {
    return keys(
        List.of(
            command, "--agents", keys.agents(host).directory(), "--public", published.directory()));
  }

  private Console authority(String command, Object... more) {
    return keys(
        List.of(
            command, "--key", keys.signingKey(Party.AUTHORITY), "--public", published.directory()),
        more);
  }

  private static Console keys(List<Object> words, Object... more) {
    return Console.execute(
        Stream.of(List.<Object>of("keys"), words, List.of(more)).flatMap(List::stream).toArray());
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
