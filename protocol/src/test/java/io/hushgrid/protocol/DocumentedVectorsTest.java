package io.hushgrid.protocol;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Ring;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/**
 * The vectors in docs/protocol.md were worked out with Node's crypto module, from that page's rules
 * alone.
 */
class DocumentedVectorsTest {
  private static final Instant EXPIRY = Instant.parse("2030-01-01T00:00:00Z");

  private final Map<String, String> page = new HashMap<>();

  DocumentedVectorsTest() throws IOException {
    Files.readAllLines(Path.of("..", "docs", "protocol.md")).stream()
        .dropWhile(line -> !line.equals("```vectors"))
        .skip(1)
        .takeWhile(line -> !line.equals("```"))
        .map(line -> line.split(" +", 2))
        .forEach(parts -> page.put(parts[0], parts[1]));
  }

  private Bytes bytes(String name) {
    return Bytes.fromHex(page.get(name));
  }

  private SigningKey key(String party) {
    return SigningKey.fromSecret(bytes(party + ".secret").toArray());
  }

  private RunKey runKey(String agent) {
    return RunKey.fromSecret(bytes(agent + ".run-secret").toArray());
  }

  private Certificate certificate() {
    return new Certificate(
        "block-1",
        List.of(bytes("agent0.public"), bytes("agent1.public")),
        EXPIRY,
        bytes("certificate.signature"));
  }

  private static Ring ring(List<Certificate> blocks, List<Bytes> runKeys, Bytes digest) {
    List<SignedRunKey> keys =
        runKeys.stream().map(key -> new SignedRunKey(key, Bytes.EMPTY)).toList();
    return new Ring(
        new Cohort(digest, blocks.stream().map(block -> new EnrolledBlock(block, keys)).toList()),
        Neighbours.fixed(2));
  }

  @Test
  void keysCertificatesAndRunKeys() {
    for (String party : List.of("authority", "agent0", "agent1")) {
      assertThat(key(party).publicKey()).isEqualTo(bytes(party + ".public"));
    }
    new Trust(bytes("authority.public"), Set.of()).check(certificate(), Instant.EPOCH);
    assertThat(key("authority").sign(bytes("certificate.digest")))
        .isEqualTo(bytes("certificate.signature"));
    assertThat(
            new Credentials(key("agent0"), certificate())
                .sign(runKey("agent0").publicKey(), bytes("announcement")))
        .isEqualTo(new SignedRunKey(bytes("agent0.run-key"), bytes("agent0.run-key.signature")));
  }

  @Test
  void masks() {
    Ring pair =
        ring(
            List.of(certificate()),
            List.of(bytes("agent0.run-key"), bytes("agent1.run-key")),
            bytes("cohort"));
    Masks lower = pair.masksOf(0, runKey("agent0"), bytes("announcement"), Protocol.V1);
    Masks higher = pair.masksOf(1, runKey("agent1"), bytes("announcement"), Protocol.V1);
    assertThat(lower.hide(new long[3], bytes("query"))).isEqualTo(bytes("mask.stream"));
    assertThat(lower.hide(new long[] {1L << 32, 0, -5}, bytes("query")))
        .isEqualTo(bytes("agent0.masked"));
    assertThat(higher.hide(new long[] {3, 2, 1}, bytes("query"))).isEqualTo(bytes("agent1.masked"));
  }

  @Test
  void aSignedShare() {
    Envelope record =
        Envelope.sign(
            Topic.SHARES,
            new Share("run-1", 1, bytes("query"), 0, bytes("agent0.masked"), 0),
            key("agent0"));
    assertThat(
            List.of(
                record.schema().fingerprint(), record.body(), record.digest(), record.signature()))
        .containsExactly(
            bytes("share.schema"),
            bytes("share.body"),
            bytes("share.digest"),
            bytes("share.signature"));
  }

  @Test
  void theRing() {
    List<Certificate> blocks =
        IntStream.range(0, 4)
            .mapToObj(
                n ->
                    new Certificate(
                        "block-" + n,
                        List.of(Hash.of("one").add(n).finish(), Hash.of("other").add(n).finish()),
                        EXPIRY,
                        Bytes.EMPTY))
            .toList();
    int[] partners = ring(blocks, List.of(Bytes.EMPTY, Bytes.EMPTY), bytes("cohort")).partnersOf(0);
    assertThat(Arrays.stream(partners).mapToObj(String::valueOf).collect(Collectors.joining(",")))
        .isEqualTo(page.get("ring.partners"));
  }

  @Test
  void masksUnderProtocolTwo() {
    Ring pair =
        ring(
            List.of(certificate()),
            List.of(bytes("agent0.run-key"), bytes("agent1.run-key")),
            bytes("cohort"));
    Masks lower = pair.masksOf(0, runKey("agent0"), bytes("announcement"), Protocol.V2);
    assertThat(lower.hide(new long[3], bytes("query"))).isEqualTo(bytes("mask.stream.v2"));
  }

  @Test
  void aPoolsCertificateAndRunKey() {
    PoolRequest request =
        new PoolRequest(
            "pool-1", bytes("agent0.public"), "street", new Ceilings(1000, 11_000), false);
    Certificate inGroupTwo =
        new Certificate("other", List.of(), EXPIRY, Bytes.EMPTY, "", 2, Bytes.EMPTY);

    Certificate pool =
        new Authority(key("authority")).certifyPool(request, List.of(inGroupTwo), 500, EXPIRY);
    SignedRunKey stated =
        new Credentials(key("agent0"), pool)
            .sign(bytes("agent0.run-key"), bytes("announcement"), 40, bytes("following"));

    assertThat(pool.signature())
        .isEqualTo(bytes("pool.signature"))
        .isEqualTo(key("authority").sign(bytes("pool.digest")));
    assertThat(stated.signature()).isEqualTo(bytes("pool.run-key.signature"));
  }

  @Test
  void masksUnderProtocolThree() {
    Ring pair =
        ring(
            List.of(certificate()),
            List.of(bytes("agent0.run-key"), bytes("agent1.run-key")),
            bytes("cohort"));

    Masks lower = pair.masksOf(0, runKey("agent0"), bytes("announcement"), Protocol.V3);

    assertThat(lower.hide(new long[3], bytes("query"))).isEqualTo(bytes("mask.stream.v3"));
  }

  @Test
  void theSecondWave() {
    SignedRunKey unused = new SignedRunKey(Bytes.EMPTY, Bytes.EMPTY);
    List<EnrolledBlock> blocks =
        IntStream.range(0, 10)
            .mapToObj(
                n ->
                    new Certificate(
                        "block-" + n, List.of(Hash.of("one").add(n).finish()), EXPIRY, Bytes.EMPTY))
            .map(block -> new EnrolledBlock(block, List.of(unused)))
            .toList();

    assertThat(Waves.second(new Cohort(bytes("cohort"), blocks), Protocol.V3))
        .containsExactlyInAnyOrder(page.get("wave.second.v3").split(","));
  }
}
