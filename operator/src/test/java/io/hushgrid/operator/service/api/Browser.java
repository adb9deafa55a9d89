package io.hushgrid.operator.service.api;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.hushgrid.operator.service.Eventually;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;

/**
 * Headless Chromium, from {@code -Dhushgrid.chromium} and {@code -Dhushgrid.chromedriver} or else
 * the PATH. Nothing is downloaded.
 */
final class Browser implements AutoCloseable {
  final ChromeDriver driver;

  /** Skips the test where there is no browser. */
  Browser(Path downloads) {
    Optional<File> browser =
        find("hushgrid.chromium", "chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = find("hushgrid.chromedriver", "chromedriver");
    assumeTrue(
        browser.isPresent() && chromedriver.isPresent(),
        "Chromium and its driver are not installed");
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(browser.get())
            .addArguments(
                "--headless=new",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--window-size=1366,900")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    options.setCapability("goog:loggingPrefs", Map.of("browser", "ALL"));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.get())
                .withTimeout(Duration.ofMinutes(2))
                .build(),
            options);
  }

  private static Optional<File> find(String setting, String... names) {
    if (System.getProperty(setting) != null) {
      return Optional.of(new File(System.getProperty(setting)));
    }
    return Stream.of(names)
        .flatMap(
            name ->
                Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                    .map(folder -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst();
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  WebElement visible(String selector) {
    Eventually.until(
        selector + " shows",
        () ->
            Boolean.TRUE.equals(
                script(
                    "return document.querySelector(arguments[0])?.checkVisibility()", selector)));
    return driver.findElement(By.cssSelector(selector));
  }

  void awaitText(String selector, String text) {
    Eventually.until(
        selector + " says " + text,
        () ->
            String.valueOf(
                    script(
                        "const found = document.querySelector(arguments[0]); return found?.checkVisibility() && found.innerText",
                        selector))
                .contains(text));
  }

  /**
   * Script errors and breaches of the page's policy. Refusals of the API, which the page expects,
   * are left out.
   */
  List<String> errors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .filter(message -> !message.matches(".*/api/.* Failed to load resource.*"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
