package lnss;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("lnss");

  @Test
  void theReceiverKnowsOnlyTheWire() {
    classes()
        .that()
        .resideInAnyPackage("lnss.receiver", "lnss.wire", "lnss.api")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage(
            "lnss.receiver", "lnss.wire", "lnss.api", "org.ejml..", "org.jspecify..", "java..")
        .check(PRODUCT);
  }

  @Test
  void firmwareHasNoThreadClockOrSocket() {
    noClasses()
        .that()
        .resideInAnyPackage("lnss.receiver", "lnss.satellite", "lnss.wire")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.net..", "java.time..", "java.util.concurrent..", "java.nio.file..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  @Test
  void theTruthSharesNoCodeWithTheReceiver() {
    noClasses()
        .that()
        .resideInAPackage("lnss.world")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("lnss.receiver")
        .check(PRODUCT);
  }

  @Test
  void theBoardNeedsNothingThatItsJarLeavesOut() {
    String[] board = {
      "lnss.api",
      "lnss.board",
      "lnss.device",
      "lnss.io",
      "lnss.link",
      "lnss.receiver",
      "lnss.recording",
      "lnss.report",
      "lnss.timing",
      "lnss.wire"
    };
    noClasses()
        .that()
        .resideInAnyPackage(board)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "lnss.moon",
            "lnss.orbit",
            "lnss.world",
            "lnss.rig",
            "lnss.config",
            "lnss.stats",
            "lnss.view",
            "org.hipparchus..",
            "org.tomlj..")
        .check(PRODUCT);
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("lnss.(*)..").should().beFreeOfCycles().check(PRODUCT);
  }
}
