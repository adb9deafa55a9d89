package io.hushgrid.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.identity.Party;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** What release 0.1.0 wrote, and every later release must read. */
class FirstReleaseTest {
  private static final Path RUN = Path.of("src/test/resources/release-0.1.0");

  @Test
  void itsTranscriptAndResultHoldUnderItsKeys() {
    Console audit =
        Console.execute(
            "audit",
            RUN,
            "--authority",
            RUN.resolve("authority.pub"),
            "--operator",
            RUN.resolve("operator.pub"));
    assertThat(audit.status()).as(audit.out() + audit.err()).isZero();
    assertThat(audit.out()).contains("result.json says what the transcript says");
  }

  /** They are in refusals, ledgers and key files, so a constant that is renamed keeps its label. */
  @Test
  void itsNamesForReasonsAndPartiesRemain() {
    assertThat(Reason.values())
        .extracting(Reason::label)
        .contains(
            "undecodable",
            "oversized",
            "bad-signature",
            "foreign",
            "duplicate",
            "late",
            "too-early",
            "wrong-length",
            "broken-chain",
            "out-of-order",
            "uncertified",
            "certificate-expired",
            "revoked",
            "false-run-key",
            "block-incomplete",
            "member-repeated",
            "cohort-too-small",
            "cohort-too-large",
            "too-few-neighbours",
            "method-not-allowed",
            "horizon-too-far",
            "too-many-runs",
            "too-many-questions",
            "round-reused",
            "query-out-of-bounds",
            "not-a-mix");
    assertThat(Party.values())
        .extracting(Party::label)
        .contains("authority", "operator", "aggregator", "auditor", "agent");
  }
}
