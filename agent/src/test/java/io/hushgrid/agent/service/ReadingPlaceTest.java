package io.hushgrid.agent.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.agent.host.MemoryVault;
import io.hushgrid.schemas.Bytes;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class ReadingPlaceTest {
  private static final Bytes OPERATOR = Bytes.fromHex("01");
  private static final Instant NOW = Instant.ofEpochSecond(100);

  private final MemoryVault vault = new MemoryVault();
  private final ReadingPlace place = new ReadingPlace(vault, OPERATOR);

  @Test
  void aRestartBeginsAtTheOldestOpenRunOrElseTheLatest() {
    for (int run = 1; run <= 3; run++) {
      place.announced("run-" + run, Instant.ofEpochSecond(run));
    }

    place.advance("run-2"::equals, NOW);
    assertThat(new ReadingPlace(vault, OPERATOR).since()).hasValue(Instant.ofEpochSecond(2));
    place.advance(run -> false, NOW);
    assertThat(new ReadingPlace(vault, OPERATOR).since()).hasValue(Instant.ofEpochSecond(3));
    assertThat(new ReadingPlace(vault, Bytes.fromHex("02")).since()).isEmpty();
  }

  @Test
  void aTimestampFromTheFutureHidesNothing() {
    place.announced("run", NOW.plusSeconds(3600));
    place.advance(run -> false, NOW);

    assertThat(new ReadingPlace(vault, OPERATOR).since()).isEmpty();
  }
}
