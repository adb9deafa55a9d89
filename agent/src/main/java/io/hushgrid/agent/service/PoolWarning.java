package io.hushgrid.agent.service;

import java.util.Locale;

/** What stops a pool, or soon may. No advice holds a number, so logs and metrics can have it. */
enum PoolWarning {
  NO_CERTIFICATE(
      "It has no key with a certificate in force, so it takes no part. Its households are kept; have it certified under the same name."),
  UNDER_10("It has fewer than 10 households, and refuses every run."),
  UNDER_50(
      "It has fewer than 50 households. The operator can learn its sum, which then says much about each."),
  NEAR_MOST_AGENTS(
      "It has 90% or more of the households that it is certified for; have it certified for more."),
  NEAR_MOST_KW(
      "It has 90% or more of the power that it is certified for, and refuses every run above that; have it certified for more."),
  FLEET_LEFT_OUT(
      "The fleet file names households for it that it has no room or no certificate for.");

  final String advice;

  PoolWarning(String advice) {
    this.advice = advice;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
