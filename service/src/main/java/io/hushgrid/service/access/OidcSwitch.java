package io.hushgrid.service.access;

import io.smallrye.config.ConfigSourceInterceptor;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.ConfigValue;
import org.jspecify.annotations.Nullable;

/** Turns Quarkus's OIDC check on exactly when an issuer is named. */
public final class OidcSwitch implements ConfigSourceInterceptor {
  private static final long serialVersionUID = 1L;

  @Override
  public @Nullable ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
    ConfigValue value = context.proceed(name);
    if (value == null || !name.equals("quarkus.oidc.tenant-enabled")) {
      return value;
    }
    ConfigValue issuer = context.proceed("hushgrid.access.oidc.issuer");
    boolean named = issuer != null && issuer.getValue() != null && !issuer.getValue().isEmpty();
    return value.withValue(String.valueOf(named));
  }
}
