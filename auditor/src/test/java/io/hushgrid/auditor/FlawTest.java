package io.hushgrid.auditor;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FlawTest {
  @Test
  void aReasonShowsWhateverARecordHolds() {
    assertThat(new Flaw("%s, %s, %s and %s", 2.50, Double.NaN, -1e300, "100%s"))
        .hasMessage("2.5, NaN, -1.0E300 and 100%s");
  }

  @Test
  void aFailureKeepsSixHundredCharactersAndNoneThatATerminalActsOn() {
    String face = Character.toString(0x1F600);

    assertThat(AuditReport.Failure.outside("a\u001b\u009b\u202e" + face.repeat(700)).why())
        .isEqualTo("a???" + face.repeat(596));
  }
}
