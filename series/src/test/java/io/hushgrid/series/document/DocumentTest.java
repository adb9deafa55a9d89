package io.hushgrid.series.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DocumentTest {
  private static Value read(String text) {
    return Document.read(TextSource.posted("doc", text.getBytes(StandardCharsets.UTF_8)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{\"a\": 1,\n\"a\": 2}", "a: 1\na: 2"})
  void refusesAKeyThatStandsTwice(String text) {
    assertThatThrownBy(() -> read(text))
        .hasMessageContainingAll("doc, line 2", "also stands on line 1");
  }

  @Test
  void yamlWordsStayTextAndAnchorsMerge() {
    Value merged = read("a: &x {id: 007, name: no}\nb: {<<: *x, name: other}").get("b");
    assertThat(merged.get("id").text()).isEqualTo("007");
    assertThat(merged.get("name").text()).isEqualTo("other");
  }

  @Test
  void aKeyLeftBlankDoesNotTakeItsDefault() {
    assertThat(read("a: null").get("a").number(3)).isEqualTo(3);
    assertThatThrownBy(() -> read("a:").get("a").number(3)).hasMessageContaining("a: missing");
  }

  @Test
  void refusesAliasesThatMultiply() {
    String text =
        "a0: &a0 [1, 1]\n"
            + IntStream.range(1, 40)
                .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                .collect(Collectors.joining());
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("limit", "aliases");
  }

  @Test
  void refusesDeepNestingAndLargeRequests() {
    assertThatThrownBy(() -> read("[".repeat(10_000))).hasMessageContaining("limit of 32 levels");
    assertThatThrownBy(() -> read(" ".repeat(InputLimits.MAX_POSTED_BYTES + 1)))
        .hasMessageContaining("limit of 8 MiB");
  }
}
