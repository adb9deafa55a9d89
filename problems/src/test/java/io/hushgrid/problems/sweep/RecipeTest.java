package io.hushgrid.problems.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.hushgrid.problems.central.CentralModel;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class RecipeTest {
  private static final List<Recipe> THOUSAND =
      LongStream.rangeClosed(1, 1000).mapToObj(Recipe::of).toList();

  @Test
  void aSeedAlwaysGivesTheSameProblem() {
    assertThat(Recipe.of(18).instance())
        .usingRecursiveComparison()
        .isEqualTo(Recipe.of(18).instance());
    assertThat(Recipe.of(18).labels()).isEqualTo("car,battery,min-kw,rules,network,flat,barely");
  }

  @Test
  void everyTagOccursInAThousandProblems() {
    for (Tag tag : Tag.values()) {
      assertThat(THOUSAND.stream().filter(recipe -> recipe.has(tag)))
          .as(tag.label())
          .hasSizeGreaterThan(20);
    }
  }

  @Test
  void mostFleetsAreSmallAndSomeAreLarge() {
    int[] sizes = THOUSAND.stream().mapToInt(Recipe::households).sorted().toArray();
    assertThat(sizes[0]).isEqualTo(1);
    assertThat(sizes[500]).isBetween(10, 20);
    assertThat(sizes[999]).isBetween(190, 200);
  }

  @Test
  void aLimitThatBarelyFitsDoesFitAndOneThatIsTooSmallDoesNot() {
    assertThat(relaxedCosts(Tag.BARELY)).hasSize(10).allMatch(Double::isFinite);
    assertThat(relaxedCosts(Tag.TOO_SMALL)).contains(Double.POSITIVE_INFINITY);
  }

  private static List<Double> relaxedCosts(Tag tag) {
    return THOUSAND.stream()
        .filter(
            recipe ->
                recipe.has(tag)
                    && recipe.households() < 20
                    && !recipe.has(Tag.OVERLOAD_PRICE)
                    && !recipe.has(Tag.SHORTFALL_PRICE))
        .limit(10)
        .map(Recipe::instance)
        .map(
            instance ->
                new CentralModel(
                        instance.grid(), instance.households(), CentralModel.Losses.RELAXED)
                    .relaxedBracket(1e-6)
                    .least())
        .toList();
  }
}
