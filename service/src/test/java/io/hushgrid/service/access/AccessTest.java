package io.hushgrid.service.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.series.BadInputException;
import io.quarkus.security.identity.SecurityIdentity;
import io.smallrye.config.ConfigValidationException;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccessTest {
  private static final String TOKEN = "0123456789abcdef";

  @TempDir Path folder;

  private static Access access(String address, String name, String value) {
    return new Access(
        new SmallRyeConfigBuilder()
            .withMapping(AccessSettings.class)
            .withDefaultValue("hushgrid.access." + name, value)
            .build()
            .getConfigMapping(AccessSettings.class),
        address);
  }

  private Access withTokens(String lines) throws IOException {
    return access(
        "127.0.0.1", "tokens-file", Files.writeString(folder.resolve("tokens"), lines).toString());
  }

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1, local, false, no access is configured",
    "0.0.0.0, local, true, loopback only",
    "127.0.0.1, local, yes, is true or false",
    "127.0.0.1, run-token, short, at least 16 characters",
    "127.0.0.1, oidc.issuer, https://login.example.org, HUSHGRID_ACCESS_OIDC_AUDIENCE",
  })
  void refusesToStartOpen(String address, String name, String value, String refusal) {
    assertThatThrownBy(() -> access(address, name, value))
        .isInstanceOfAny(BadInputException.class, ConfigValidationException.class)
        .hasMessageContaining(refusal);
  }

  @Test
  void knowsOnlyTheWholeToken() {
    Access access = access("0.0.0.0", "read-token", TOKEN);
    assertThat(access.callerWith("bearer " + TOKEN).orElseThrow().getRoles())
        .containsExactlyInAnyOrder(Roles.READ, Roles.READ_OWN);
    assertThat(access.callerWith("Bearer " + TOKEN.substring(1))).isEmpty();
    assertThat(access.callerWith("Basic " + TOKEN)).isEmpty();
    assertThat(access.callerWith(null)).isEmpty();
  }

  @Test
  void tiesATokenToOneAgent() throws IOException {
    SecurityIdentity caller =
        withTokens("# homes\r\n\r\n" + TOKEN + " run Mill Lane 4\r\n")
            .callerWith("Bearer " + TOKEN)
            .orElseThrow();
    assertThat(caller.getRoles()).containsExactlyInAnyOrder(Roles.READ_OWN, Roles.RUN_OWN);
    assertThat(Roles.mayActFor(caller, "Mill Lane 4")).isTrue();
    assertThat(Roles.mayActFor(caller, "Mill Lane 5")).isFalse();
  }

  @Test
  void namesABadLineWithoutItsToken() {
    assertThatThrownBy(() -> withTokens(TOKEN + " read a\n" + TOKEN + " read b\n"))
        .hasMessageContaining("line 2")
        .hasMessageNotContaining(TOKEN);
  }

  @ParameterizedTest
  @CsvSource({
    "POST, localhost:8080, '', '', '', true",
    "POST, localhost:8080, http://localhost:8080, same-origin, empty, true",
    "GET, [::1]:8080, '', cross-site, document, true",
    "GET, rebound.example.org:8080, '', same-origin, empty, false",
    "GET, 127.0.0.1.example.org, '', '', '', false",
    "POST, localhost:8080, http://localhost:3000, same-site, empty, false",
    "POST, localhost:8080, null, '', '', false",
    "POST, localhost:8080, '', cross-site, document, false",
    "GET, localhost:8080, '', cross-site, iframe, false",
  })
  void localModeServesOnlyItsOwnPages(
      String method, String host, String origin, String site, String destination, boolean served) {
    Map<String, String> headers =
        Map.of("Origin", origin, "Sec-Fetch-Site", site, "Sec-Fetch-Dest", destination);
    assertThat(LocalOnly.objection(method, host, headers::get).isEmpty()).isEqualTo(served);
  }
}
