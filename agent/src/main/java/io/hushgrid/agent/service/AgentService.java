package io.hushgrid.agent.service;

import io.hushgrid.service.ServiceMain;
import io.quarkus.runtime.annotations.QuarkusMain;

/** The entry point. */
@QuarkusMain
public final class AgentService {
  private AgentService() {}

  /** Runs until the process is told to stop. */
  public static void main(String... arguments) {
    ServiceMain.run(arguments);
  }
}
