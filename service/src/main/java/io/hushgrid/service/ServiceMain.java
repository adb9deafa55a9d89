package io.hushgrid.service;

import io.hushgrid.protocol.identity.KeyFileException;
import io.hushgrid.schemas.registry.RegistryException;
import io.hushgrid.series.BadInputException;
import io.quarkus.runtime.Quarkus;
import io.smallrye.config.ConfigValidationException;
import java.util.Optional;

/** Runs a service, and turns a refusal of its settings into one line and exit status 2. */
public final class ServiceMain {
  private ServiceMain() {}

  /** Runs until the process is told to stop. */
  @SuppressWarnings("SystemExitOutsideMain") // It is the body of each service's main method.
  public static void run(String... arguments) {
    // A launcher that is killed cannot pass the signal on, and would leave this process behind.
    Optional.ofNullable(Long.getLong("hushgrid.launcher-pid"))
        .ifPresent(
            pid ->
                ProcessHandle.of(pid)
                    .ifPresentOrElse(launcher -> stopWith(launcher), () -> System.exit(1)));
    Quarkus.run(
        null,
        (status, failure) -> {
          Optional<RuntimeException> refusal =
              Causes.find(failure, BadInputException.class)
                  .map(RuntimeException.class::cast)
                  .or(() -> Causes.find(failure, KeyFileException.class))
                  .or(
                      () ->
                          Causes.find(failure, ConfigValidationException.class)
                              .map(Settings::refusal));
          Causes.find(failure, RegistryException.class)
              .ifPresent(cause -> System.err.println("hushgrid: " + cause.getMessage()));
          refusal.ifPresent(cause -> System.err.println("hushgrid: " + cause.getMessage()));
          if (failure != null) {
            System.exit(refusal.isPresent() ? 2 : 1);
          }
        },
        arguments);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Asking Quarkus to exit does not fail.
  private static void stopWith(ProcessHandle launcher) {
    launcher.onExit().thenRun(Quarkus::asyncExit);
  }
}
