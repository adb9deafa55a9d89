package io.hushgrid.system;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.RunKey;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final String AGENT = "io.hushgrid.agent..";
  private static final String MEMBER = "io.hushgrid.agent.member..";
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.hushgrid");

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    Map<String, String> below =
        Map.of(
            "schemas",
            "",
            "barrier",
            "",
            "protocol",
            "schemas",
            "series",
            "schemas protocol",
            "planning",
            "schemas barrier protocol series",
            "result",
            "schemas protocol",
            "agent",
            "schemas barrier protocol series service",
            "aggregator",
            "schemas protocol series service",
            "operator",
            "schemas protocol series service planning result",
            "auditor",
            "schemas protocol series planning result");
    below.forEach(
        (module, allowed) ->
            noClasses()
                .that()
                .resideInAPackage("io.hushgrid." + module + "..")
                .should()
                .dependOnClassesThat(
                    resideInAPackage("io.hushgrid..")
                        .and(
                            not(
                                resideInAnyPackage(
                                    Stream.of((module + " " + allowed).strip().split(" ", -1))
                                        .map(name -> "io.hushgrid." + name + "..")
                                        .toArray(String[]::new)))))
                .check(CLASSES));
  }

  @Test
  void noTwoClassesShareASimpleName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .doesNotHaveDuplicates();
  }

  @Test
  void theStateMachinesKnowNothingOfKafkaOrQuarkus() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.hushgrid.planning..",
            "io.hushgrid.result..",
            "io.hushgrid.aggregator.sum..",
            "io.hushgrid.operator.run..",
            "io.hushgrid.agent.host..",
            "io.hushgrid.agent.household..",
            "io.hushgrid.agent.member..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "io.hushgrid.protocol.kafka..", "io.quarkus..")
        .check(CLASSES);
  }

  @Test
  void aMemberKnowsNothingOfDevices() {
    noClasses()
        .that()
        .resideInAPackage(MEMBER)
        .should()
        .dependOnClassesThat(resideInAPackage(AGENT).and(not(resideInAPackage(MEMBER))))
        .check(CLASSES);
  }

  @Test
  void whatAnswersForHouseholdsKnowsNothingOfKeys() {
    noClasses()
        .that()
        .resideInAPackage(AGENT)
        .and()
        .resideOutsideOfPackages(MEMBER, "..agent.host..", "..agent.service..", "..agent.fleet..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            MEMBER, "io.hushgrid.protocol.crypto..", "io.hushgrid.protocol.identity..")
        .check(CLASSES);
  }

  @Test
  void onlyAMemberMasks() {
    noClasses()
        .that()
        .resideInAPackage(AGENT)
        .and()
        .resideOutsideOfPackage(MEMBER)
        .should()
        .dependOnClassesThat(belongToAnyOf(RunKey.class, Masks.class))
        .check(CLASSES);
  }

  @Test
  void theAuditSharesOnlyTheMasterProblemWithTheOperator() {
    noClasses()
        .that()
        .resideInAPackage("io.hushgrid.auditor..")
        .and()
        .doNotHaveSimpleName("Proof")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.hushgrid.planning..").and(not(simpleName("SolverException"))))
        .check(CLASSES);
    noClasses()
        .that()
        .haveFullyQualifiedName("io.hushgrid.auditor.Proof")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("io.hushgrid.planning.method..", "io.hushgrid.planning")
                .or(simpleName("PrefixCuts")))
        .orShould()
        .callMethodWhere(target(nameMatching("reserving|withoutImportLimit|closes")))
        .check(CLASSES);
  }
}
