package io.hushgrid.operator.service.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.operator.service.Eventually;
import io.hushgrid.operator.service.PlainFleet;
import io.hushgrid.operator.service.TestSite;
import io.hushgrid.protocol.crypto.Hash;
import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

@QuarkusTest
@QuarkusTestResource(TestSite.class)
class DashboardTest extends Served {
  private static final String MARKUP = "<img src=x onerror=alert(1)>";

  private void signIn(Browser browser, String token) {
    browser.visible("#token").sendKeys(token + "\n");
  }

  @Test
  void thePageMayLoadNothingFromElsewhereAndRunNothingInline() {
    assertThat(
            send(request("/", null)).headers().firstValue("Content-Security-Policy").orElseThrow())
        .contains("default-src 'none'", "script-src 'self'", "frame-ancestors 'none'")
        .doesNotContain("unsafe");
  }

  @Test
  void aUserSignsInAndTakesRunsFromStartToDownload(@TempDir Path folder) throws IOException {
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(root.toString());
      signIn(browser, "not-one-of-the-tokens");
      browser.awaitText("#sign-in-error", "not accepted");
      signIn(browser, TestSite.RUNNER);
      watchAnExample(browser);
      cancelARun(browser);
      String id = upload(browser, folder);

      browser.awaitText("#verdict", "--run " + id);
      browser.awaitText("#verdict", "The verdict is overdue.");
      browser.awaitText("#system", "with no verdict");
      publishVerdict(id, runQueue.view(id).outcomeDigest(), MARKUP, 1);
      browser.awaitText("#verdict", "does not hold. " + MARKUP);
      browser.awaitText("#verdict", Hash.fingerprint(PlainFleet.AUDITOR.publicKey()));
      assertThat(browser.driver.findElements(By.cssSelector("#workspace img"))).isEmpty();

      browser.visible("#downloads button").click();
      Eventually.until(
          "the result is saved", () -> folder.resolve("result.json").toFile().length() > 0);
      assertThat(Files.readString(folder.resolve("result.json"))).contains(id, "aggregateKw");

      browser.driver.executeCdpCommand(
          "Emulation.setDeviceMetricsOverride",
          Map.of("width", 360, "height", 740, "deviceScaleFactor", 1, "mobile", false));
      Eventually.until(
          "the page fits a phone",
          () ->
              Boolean.TRUE.equals(
                  browser.script(
                      "return document.documentElement.scrollWidth <= 360 && document.querySelector('#load canvas').clientWidth < 360")));

      browser.visible("#sign-out").click();
      signIn(browser, TestSite.READER);
      browser.visible("#runs li:nth-child(2) a").click();
      browser.awaitText("#notes", "Next: Start it again");
      browser.awaitText("#notes", "the run was cancelled");
      assertThat(browser.driver.findElement(By.id("new")).isDisplayed()).isFalse();
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void aUserSignsInAtTheProviderButNotWithAForgedAnswer(@TempDir Path folder) {
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(root + "?code=the-code&state=forged");
      browser.awaitText("#sign-in-error", "not started in this tab");

      browser.visible("#provider").click();
      browser.awaitText("#system", "operator ready");
      browser.awaitText("#system", "aggregator not ready");
      assertThat(browser.driver.getCurrentUrl()).doesNotContain("code=");
    }
    assertProblem(
        send(
            posting(
                    "/login",
                    "{\"code\": \"the-code\", \"verifier\": \"guess\", \"redirectUri\": \"x\"}",
                    null)
                .header("Content-Type", "application/json")),
        400,
        "invalid_grant");
  }

  @Test
  void deliveriesAreChartedAcrossAPeriodThatWasNotMetered(@TempDir Path folder) {
    String period =
        "{start: '2030-01-01T%s:00Z', step: 'PT15M', runId: '%<s', nodes: [{agents: 40, deliveredKw: %s, plannedKw: 60}]}";
    String answer =
        "{zone: 'Europe/Berlin', peak: {kw: 91.5, start: '2030-01-01T18:00:00Z'}, periods: [%s, %s]}"
            .formatted(period.formatted("18:00", 70), period.formatted("18:30", 55));
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(root.toString());
      browser.visible("#token");
      browser.script(
          "const real = fetch; window.fetch = (path, options) => path.startsWith('api/deliveries') ? Promise.resolve(Response.json("
              + answer
              + ")) : real(path, options)");
      signIn(browser, TestSite.READER);

      browser.awaitText("#metered", "40 households, in kW. The month's peak import is 91.5");
      assertThat(browser.visible("#deliveries canvas").getDomAttribute("aria-label"))
          .isEqualTo("Delivered, Planned");
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void anOffersCurveIsShownAndAStepAccepted(@TempDir Path folder) {
    await(submit(PlainFleet.GRID), "ended");
    try (Browser browser = new Browser(folder)) {
      browser.driver.get(root.toString());
      browser.visible("#token");
      // This operator speaks protocol 2, so the page is given a curve for an ordinary run.
      browser.script(
"""
const real = fetch;
const accepted = [];
const offer = {from: '2030-01-01T01:00Z', until: '2030-01-01T02:00Z', direction: 'down', mostKw: 3, flowKw: [0, 4, 2, 0],
  steps: [{kw: 2, extraCost: 0.2, extraCostLow: 0.1, extraCostHigh: 0.3, pricePerKwh: 0.1, reboundKw: 2, flowKw: [0, 2, 4, 0]}, {kw: 9}]};
window.fetch = async (path, options) => {
  if (path.endsWith('/accept?kw=2&penaltyPricePerKwh=5')) accepted.push({...offer, id: 'x', kw: 2});
  if (path.startsWith('api/offers')) return Response.json({accepted});
  const answer = await real(path, options);
  return /^api.runs.[^/]+$/.test(path) ? Response.json({...await answer.json(), offer}) : answer;
};
""");
      signIn(browser, TestSite.RUNNER);

      browser.awaitText("#steps", "no plan");
      browser.visible("#penalty").sendKeys("5");
      browser.visible("#steps button").click();
      browser.awaitText("#accepted-table", "2 kW down");
      assertThat(browser.errors()).isEmpty();
    }
  }

  private void watchAnExample(Browser browser) {
    fleet.allow(0);
    browser.visible("#trial").click();
    browser.visible("#start").click();
    browser.visible("#confirm-live").click();
    browser.awaitText("#stage", "Enrolling: 0 of 4 agents");
    fleet.allow(2);
    browser.awaitText("#stage", "Round 2");
    browser.visible("#bounds canvas");
    fleet.allowAll();
    browser.awaitText("#status", "optimal");
    browser.awaitText("#load", "PV");
    browser.awaitText("#in-force", "Adopted: Neighbourhood, from");
    browser.awaitText("#system", "4 of 4 agents");

    String live = runQueue.planInForce().orElseThrow().id();
    browser.visible("#trial").click();
    browser.visible("#start").click();
    browser.awaitText("#difference", "differs from Neighbourhood by 0 kWh");
    browser.visible("#go-live").click();
    browser.visible("#confirm button").click();
    assertThat(runQueue.list(Long.MAX_VALUE, 1).get(0).run().dryRun()).isTrue();
    assertThat(runQueue.planInForce().orElseThrow().id()).isEqualTo(live);
  }

  private void cancelARun(Browser browser) {
    fleet.allow(0);
    browser.visible("#start").click();
    browser.visible("#cancel").click();
    browser.awaitText("#notes", "the run was cancelled");
    fleet.allowAll();
  }

  private String upload(Browser browser, Path folder) throws IOException {
    browser.visible("#example").findElement(By.cssSelector("option:last-child")).click();
    browser
        .visible("#file")
        .sendKeys(
            Files.writeString(folder.resolve("bad.yaml"), PlainFleet.GRID + "pvKw: [1]")
                .toString());
    browser.visible("#start").click();
    browser.awaitText("#new-error", "1 values for 4 periods");

    String grid =
        PlainFleet.GRID
            + "currency: EUR\ngenerators: [{name: '"
            + MARKUP
            + "', segments: [{upToKw: 1, costPerKwh: 1.5}]}]";
    browser
        .visible("#file")
        .sendKeys(Files.writeString(folder.resolve("good.yaml"), grid).toString());
    browser.visible("#name").sendKeys(MARKUP);
    browser.visible("#start").click();
    // 4 kWh at 1, 1 kWh from the generator in each of two other hours at 1.5.
    browser.awaitText("#figures", "7.00 EUR");
    browser.awaitText("#status", "optimal");
    browser.awaitText("#when", "Tue 1 Jan, 12:00 to Tue 1 Jan, 16:00");
    for (String place : List.of("#title", "#runs", "#supply")) {
      browser.awaitText(place, MARKUP);
    }
    return runQueue.list(Long.MAX_VALUE, 1).get(0).run().id();
  }
}
