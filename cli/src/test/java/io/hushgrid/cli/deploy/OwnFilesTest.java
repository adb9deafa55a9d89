package io.hushgrid.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.identity.HostKeys;
import io.hushgrid.protocol.identity.PublicKeys;
import io.hushgrid.protocol.identity.Roster;
import io.hushgrid.protocol.identity.ThrowAwayKeys;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OwnFilesTest {
  @TempDir Path folder;
  private ThrowAwayKeys keys;
  private Path grid;

  @BeforeEach
  void writeAGrid() throws IOException {
    keys = ThrowAwayKeys.create(folder.resolve("keys"), List.of());
    grid =
        Files.writeString(
            folder.resolve("grid.yaml"),
"""
horizon: {start: "2024-01-01T12:00Z", step: PT1H, periods: 2}
connection: {importPricePerKwh: 1}
network: [{id: lane}]
""");
  }

  private static String homes(int from, int to, String more) {
    return IntStream.range(from, to)
        .mapToObj(
            n -> "- {id: h" + n + more + ", devices: [{type: flexible, maxKw: 2, energyKwh: 1}]}\n")
        .collect(Collectors.joining());
  }

  private OwnFiles.Contents read(Protocol protocol, String homes) throws IOException {
    return new OwnFiles(grid, Files.writeString(folder.resolve("fleet.yaml"), "agents:\n" + homes))
        .read(protocol, warning -> {});
  }

  /** Starts on a fleet, and checks that the host's members, and no others, are certified. */
  private HostKeys start(Protocol protocol, String homes) throws IOException {
    new SiteAuthority(keys, read(protocol, homes).members()).certify();
    PublicKeys open = keys.publicKeys();
    HostKeys host =
        HostKeys.read(keys.agents(0).directory(), open.knownBlocks(), open.revocations());
    Stream.of(host.agents(), host.pools())
        .flatMap(members -> members.values().stream())
        .forEach(member -> open.trust().check(member.certificate(), Instant.now()));
    assertThat(open.fleetSize(Instant.now())).isEqualTo(host.agents().size() + host.pools().size());
    assertThat(open.roster().stranded(open.revocations())).isEmpty();
    return host;
  }

  @Test
  void aSecondStartWithTheSameFleetChangesNothing() throws IOException {
    String fleet =
        homes(0, 10, ", pool: north") + homes(10, 13, "") + homes(13, 15, ", node: lane");
    HostKeys host = start(Protocol.V3, fleet);
    assertThat(host.pools()).containsOnlyKeys("north");
    assertThat(host.agents().get("h14").certificate().node()).isEqualTo("lane");
    Roster roster = keys.publicKeys().roster();

    start(Protocol.V3, fleet);
    assertThat(keys.publicKeys().roster()).isEqualTo(roster);
    assertThat(keys.publicKeys().revocations().serial()).isZero();
  }

  @Test
  void householdsComeGoAndChangeTheirNodeBetweenStarts() throws IOException {
    Bytes kept = start(Protocol.V3, homes(0, 4, "")).agents().get("h1").key().publicKey();
    assertThat(start(Protocol.V3, homes(0, 5, "")).agents()).hasSize(5);
    HostKeys host = start(Protocol.V3, homes(1, 3, "") + homes(4, 6, ", node: lane"));

    assertThat(host.agents()).containsOnlyKeys("h1", "h2", "h4", "h5");
    assertThat(host.agents().get("h1").key().publicKey()).isEqualTo(kept);
    assertThat(host.agents().get("h4").certificate().node()).isEqualTo("lane");
  }

  @Test
  void aLargeFleetBecomesAPoolOnlyUnderProtocolThreeAndCanGoBack() throws IOException {
    assertThat(start(Protocol.V2, homes(0, 12, "")).agents()).hasSize(12);

    HostKeys pooled = start(Protocol.V3, homes(1, 14, ""));
    assertThat(pooled.agents()).isEmpty();
    assertThat(pooled.moved()).hasSize(11).containsEntry("h1", "fleet");

    assertThat(start(Protocol.V3, homes(0, 10, ", pool: a") + homes(10, 20, ", pool: b")).pools())
        .containsOnlyKeys("a", "b");
    HostKeys single = start(Protocol.V2, homes(0, 12, ""));
    assertThat(single.agents()).hasSize(12);
    assertThat(single.pools()).isEmpty();
  }

  @Test
  void aFleetThatCouldTakeNoPartIsRefusedByName() {
    assertThatThrownBy(() -> read(Protocol.V2, homes(0, 10, ", pool: a")))
        .hasMessageContaining("--protocol 3");
    assertThatThrownBy(() -> read(Protocol.V3, homes(0, 9, ", pool: a")))
        .hasMessageContaining("pool a: it has 9 households");
    assertThatThrownBy(() -> read(Protocol.V3, homes(0, 10, ", pool: North")))
        .hasMessageContaining("lower-case");
    assertThatThrownBy(
            () ->
                read(
                    Protocol.V3,
                    homes(0, 10, ", pool: a") + homes(10, 20, ", pool: a, node: lane")))
        .hasMessageContaining("several nodes");
    assertThatThrownBy(() -> read(Protocol.V3, homes(0, 10, ", pool: a") + homes(10, 11, "")))
        .hasMessageContaining("h10 is the only one");
  }

  @Test
  void theFolderRemembersItsFilesAndAReserveIsPostedOnlyIfItIsStated() throws IOException {
    assertThat(OwnFiles.of(folder, null, null)).isEmpty();
    assertThatThrownBy(() -> OwnFiles.of(folder, grid, null)).hasMessageContaining("together");
    OwnFiles.Contents first = read(Protocol.V3, homes(0, 2, ""));
    first.files().noteIn(folder);

    assertThat(OwnFiles.of(folder, null, null)).contains(first.files());
    assertThat(OwnFiles.of(folder, folder.resolve("other"), null))
        .contains(new OwnFiles(folder.resolve("other"), first.files().fleet()));
    assertThat(first.gridDocument()).doesNotContain("reserveKw");
    Files.writeString(grid, "reserveKwPerAbsentAgent: 0\n", StandardOpenOption.APPEND);
    assertThat(read(Protocol.V3, homes(0, 2, "")).gridDocument()).contains("reserveKw");
  }

  @Test
  void aPoolsCeilingsGrowWithItsFleetAndNeverShrink() throws IOException {
    assertThat(ceilingFor(10)).isEqualTo(100);
    assertThat(ceilingFor(80)).isEqualTo(160);
    assertThat(ceilingFor(10)).isEqualTo(160);
  }

  private int ceilingFor(int households) throws IOException {
    return start(Protocol.V3, homes(0, households, ""))
        .pools()
        .get("fleet")
        .certificate()
        .mostAgents();
  }
}
