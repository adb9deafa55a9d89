package io.hushgrid.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.smallrye.config.ConfigValidationException;
import io.smallrye.config.SmallRyeConfigBuilder;
import org.junit.jupiter.api.Test;

class SettingsTest {
  @Test
  void aLengthOfTimeInAnUnknownUnitIsRefusedWithExamples() {
    assertThatThrownBy(() -> new Settings.LengthOfTime().convert("5x"))
        .hasMessageContaining("such as 90s, 15m or 2d");
  }

  @Test
  void anUnreadableSettingIsRefusedWithBothItsNamesAndWhatItTakes() {
    SmallRyeConfigBuilder settings =
        new SmallRyeConfigBuilder()
            .withMapping(ServiceSettings.class)
            .withDefaultValue("hushgrid.keys.require-fresh", "ture");

    ConfigValidationException faults =
        catchThrowableOfType(ConfigValidationException.class, settings::build);

    assertThat(Settings.refusal(faults))
        .hasMessage(
            "hushgrid.keys.require-fresh (HUSHGRID_KEYS_REQUIRE_FRESH) is true or false, not \"ture\"");
  }
}
