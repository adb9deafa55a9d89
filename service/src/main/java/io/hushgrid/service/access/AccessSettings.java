package io.hushgrid.service.access;

import io.hushgrid.service.Settings;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithConverter;
import io.smallrye.config.WithName;
import java.nio.file.Path;
import java.util.Optional;

/** How a service knows its callers. docs/settings.md describes each. */
@ConfigMapping(prefix = "hushgrid.access")
public interface AccessSettings {
  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> local();

  @WithConverter(Settings.OnOrOff.class)
  Optional<Boolean> noApi();

  @WithName("oidc.issuer")
  Optional<String> issuer();

  @WithName("oidc.audience")
  Optional<String> audience();

  Optional<String> readToken();

  Optional<String> runToken();

  Optional<Path> tokensFile();
}
