package io.hushgrid.agent.host;

import static io.hushgrid.agent.host.FirstReleaseData.HORIZON;
import static io.hushgrid.agent.host.FirstReleaseData.NOW;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.agent.device.Battery;
import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Ev;
import io.hushgrid.agent.device.Flexible;
import io.hushgrid.agent.device.Polyhedron;
import io.hushgrid.agent.device.Store;
import io.hushgrid.agent.device.WaterHeater;
import java.util.List;
import org.junit.jupiter.api.Test;

class FirstReleaseVaultTest {
  private final Vault vault = FirstReleaseData.copyOf("vault");
  private final List<Ledger.Entry> runs = Ledger.FORMAT.read(vault, "ledger").orElseThrow().runs();
  private final Ledger.Entry open = runs.get(2);
  private final String batch = Ledger.prefixOf(open.announcement()) + 0;

  @Test
  void theLedgerHasTheAdoptedRunTheRefusedOneAndTheOpenOne() {
    assertThat(runs).extracting(Ledger.Entry::admitted).containsExactly(true, false, true);
    assertThat(runs).extracting(Ledger.Entry::closed).containsExactly(true, true, false);
    assertThat(runs.get(1).refusal().reason()).isEqualTo("method-not-allowed");
    assertThat(open.asked().round()).isEqualTo(1);
    assertThat(open.keepUntil()).isEqualTo(NOW.plusSeconds(3600));
  }

  @Test
  void theOpenRunKeepsItsKeysItsDevicesAndWhatWasAnswered() {
    List<Batch.Frozen> agents = Batch.ENROLMENT.read(vault, batch).orElseThrow().agents();
    assertThat(agents).extracting(agent -> agent.runSecret().length()).containsExactly(32, 32, 32);
    List<Device> devices =
        List.of(
            new Flexible("pump", new double[3], new double[] {2, 2, 2}, 3),
            new Ev("car", NOW, HORIZON.end(), 6, 4),
            new WaterHeater("tank", 3, new double[] {1, 2, 0}, new Store(10, 5, 0, 5, 0)),
            new Battery("battery", 5, 5, 1, 1, new Store(10, 4, 0, 4, 0)),
            new Polyhedron(
                "other",
                new double[][] {{1, 1, 1}},
                new double[] {2},
                new double[3],
                new double[] {1, 1, 1}));
    assertThat(agents.get(0).devices()).usingRecursiveComparison().isEqualTo(devices);

    Batch.Notes notes = Batch.NOTES.read(vault, batch + "-notes").orElseThrow();
    assertThat(notes.query()).isEqualTo(open.asked().query());
    assertThat(notes.agents())
        .extracting(note -> note.answer().length())
        .containsExactly(32, 32, 32);
  }

  @Test
  void eachAgentKeepsItsAdoptedSchedule() {
    for (String agent : List.of("home-0", "home-1", "home-2")) {
      StandingSchedule standing = new StoredSchedules(vault).get(agent).get(0);
      assertThat(standing.horizon()).isEqualTo(HORIZON);
      assertThat(standing.schedule().devices().get(0).kw()).containsExactly(0, 1, 2);
    }
  }

  @Test
  void whatIsWrittenBackIsTheSameToTheByte() {
    assertRewrittenAlike(Ledger.FORMAT, "ledger");
    assertRewrittenAlike(Batch.ENROLMENT, batch);
    assertRewrittenAlike(Batch.NOTES, batch + "-notes");
    assertRewrittenAlike(StoredSchedules.FORMAT, "schedules-2");
  }

  @Test
  void aBlobOfALaterReleaseKeepsTheHostFromStarting() {
    byte[] ledger = vault.read("ledger").orElseThrow();
    ledger[4] = 99;
    Stage stage = new Stage();
    stage.vault.write("ledger", ledger);
    assertThatThrownBy(stage::host).hasMessageContainingAll("vault", "'ledger' has version 99");
  }

  private <T> void assertRewrittenAlike(BlobFormat<T> format, String name) {
    format.write(vault, "again", format.read(vault, name).orElseThrow());
    assertThat(vault.read("again").orElseThrow()).isEqualTo(vault.read(name).orElseThrow());
  }
}
