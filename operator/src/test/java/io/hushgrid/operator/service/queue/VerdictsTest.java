package io.hushgrid.operator.service.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Verdict;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class VerdictsTest {
  private final Verdicts verdicts =
      new Verdicts(
          Set.of(PlainFleet.AUDITOR.publicKey()), 2, Duration.ZERO, InstantSource.system());

  private static Envelope verdict(String runId, boolean holds, int second, SigningKey key) {
    return Envelope.sign(
        Topic.AUDITS,
        new Verdict(runId, Bytes.EMPTY, holds, null, Instant.ofEpochSecond(second)),
        key);
  }

  @Test
  void onlyAConfiguredAuditorsOwnSignatureCounts() {
    Envelope own = verdict("run", true, 1, PlainFleet.OPERATOR);
    Envelope forged =
        new Envelope(
            Topic.AUDITS,
            own.schema(),
            own.body(),
            PlainFleet.AUDITOR.publicKey(),
            own.signature());
    assertThatThrownBy(() -> verdicts.observe(own)).hasMessageStartingWith("foreign");
    assertThatThrownBy(() -> verdicts.observe(forged)).hasMessageStartingWith("bad-signature");
    assertThat(verdicts.on("run")).isEmpty();
  }

  @Test
  void aCopyOfAnOldPassDoesNotHideALaterFailure() {
    Envelope pass = verdict("run", true, 1, PlainFleet.AUDITOR);
    List.of(pass, verdict("run", false, 2, PlainFleet.AUDITOR), pass).forEach(verdicts::observe);
    assertThat(verdicts.on("run").orElseThrow().verdict().holds()).isFalse();
  }

  @Test
  void theOldestVerdictsMakeRoom() {
    Stream.of("a", "b", "c")
        .forEach(id -> verdicts.observe(verdict(id, true, 1, PlainFleet.AUDITOR)));
    assertThat(Stream.of("a", "b", "c").filter(id -> verdicts.on(id).isPresent()))
        .containsExactly("b", "c");
  }
}
