package io.hushgrid.cli;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaCall.Predicates.target;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayeringTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.hushgrid");

  @Test
  void eachModuleUsesOnlyThoseBelowIt() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("schemas")
        .definedBy("io.hushgrid.schemas..")
        .layer("protocol")
        .definedBy("io.hushgrid.protocol..")
        .layer("series")
        .definedBy("io.hushgrid.series..")
        .layer("agent")
        .definedBy("io.hushgrid.agent..")
        .layer("aggregator")
        .definedBy("io.hushgrid.aggregator..")
        .layer("operator")
        .definedBy("io.hushgrid.operator..")
        .layer("auditor")
        .definedBy("io.hushgrid.auditor..")
        .layer("cli")
        .definedBy("io.hushgrid.cli..")
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("protocol")
        .mayOnlyAccessLayers("schemas")
        .whereLayer("series")
        .mayOnlyAccessLayers("schemas", "protocol")
        .whereLayer("agent")
        .mayOnlyAccessLayers("schemas", "protocol", "series")
        .whereLayer("aggregator")
        .mayOnlyAccessLayers("schemas", "protocol")
        .whereLayer("operator")
        .mayOnlyAccessLayers("schemas", "protocol", "series")
        .whereLayer("auditor")
        .mayOnlyAccessLayers("schemas", "protocol", "series", "operator", "aggregator")
        .whereLayer("cli")
        .mayNotBeAccessedByAnyLayer()
        .check(CLASSES);
  }

  @Test
  void theStateMachinesKnowNothingOfKafkaOrQuarkus() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "io.hushgrid.aggregator.sum..",
            "io.hushgrid.operator.run..",
            "io.hushgrid.agent.host..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "io.hushgrid.protocol.kafka..", "io.quarkus..")
        .check(CLASSES);
  }

  @Test
  void theAuditSharesOnlyTheMasterProblemAndTheReportWithTheOperator() {
    noClasses()
        .that()
        .resideInAPackage("io.hushgrid.auditor..")
        .and()
        .doNotHaveSimpleName("Proof")
        .should()
        .dependOnClassesThat(
            resideInAPackage("io.hushgrid.operator..")
                .and(not(resideInAPackage("io.hushgrid.operator.report..")))
                .and(not(simpleName("SolverException"))))
        .check(CLASSES);
    noClasses()
        .that()
        .haveFullyQualifiedName("io.hushgrid.auditor.Proof")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("io.hushgrid.operator.method..", "io.hushgrid.operator.run..")
                .or(simpleName("PrefixCuts")))
        .orShould()
        .callMethodWhere(target(nameMatching("reserving|withoutImportLimit|closes")))
        .check(CLASSES);
  }
}
