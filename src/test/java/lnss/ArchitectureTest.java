package lnss;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import lnss.board.BoardMain;
import lnss.firmware.receiver.Receiver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("lnss");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      api..|
      firmware.wire|api
      firmware.receiver..|api firmware.wire
      firmware.afs|firmware.wire
      firmware.baseband|api firmware.afs firmware.wire
      firmware.satellite|firmware.afs firmware.wire
      radio|firmware.afs io
      io|
      report..|io
      link..|firmware.wire io
      plugin|api io
      command|api firmware.wire firmware.afs firmware.baseband plugin radio link.. io report
      board..|api command plugin firmware.wire firmware.receiver firmware.afs firmware.baseband radio link.. io report..
      world..|api firmware.wire io
      scenario|api firmware.wire radio plugin world.. io
      rig.event|firmware.wire link.recording world io
      rig.truth|api firmware.wire firmware.receiver firmware.satellite scenario world.. rig.event rig.score io
      rig.judge|api firmware.wire scenario world.. io report.stats
      rig.score|api plugin firmware.wire scenario world.. rig.event rig.judge io report..
      rig.delivery|api plugin firmware.wire board.host link link.line scenario world.. rig.event rig.judge rig.score io
      rig..|api plugin firmware.. board.host board.nmea board.baseband radio link.. scenario world.. io report..
      study..|api firmware.. radio link plugin scenario world.. rig.. io report..
      wiring|command firmware.wire link.. scenario world rig rig.delivery rig.truth io
      embed|api command firmware.wire link link.memory link.recording plugin scenario wiring world.. rig.. io report
      python|api cli command embed plugin io
      """)
  void eachPackageUsesOnlyWhatItMay(String name, String others) {
    String[] allowed =
        Stream.of((name + " " + Objects.toString(others, "")).split(" "))
            .map(each -> "lnss." + each)
            .toArray(String[]::new);
    noClasses()
        .that()
        .resideInAPackage("lnss." + name)
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("lnss..")
                .and(JavaClass.Predicates.resideOutsideOfPackages(allowed)))
        .check(PRODUCT);
  }

  @Test
  void theReceiverUsesNoLibraryButEjml() {
    classes()
        .that()
        .resideInAnyPackage("lnss.firmware.receiver..", "lnss.firmware.wire", "lnss.api")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("lnss..", "org.ejml..", "org.jspecify..", "java..")
        .check(PRODUCT);
  }

  @Test
  void theSoftwareReceiverUsesNoLibrary() {
    classes()
        .that()
        .resideInAnyPackage("lnss.firmware.baseband", "lnss.firmware.afs")
        .should()
        .onlyDependOnClassesThat()
        .resideInAnyPackage("lnss..", "org.jspecify..", "java..")
        .check(PRODUCT);
  }

  @Test
  void firmwareHasNoThreadClockSocketOrFile() {
    noClasses()
        .that()
        .resideInAPackage("lnss.firmware..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "java.net..", "java.time..", "java.util.concurrent..", "java.nio.file..", "java.io..")
        .orShould()
        .dependOnClassesThat()
        .areAssignableTo(Thread.class)
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .check(PRODUCT);
  }

  /** The pom is the one place that lists what the jar holds. */
  @Test
  void theBoardReachesNothingThatItsJarLeavesOut() throws IOException {
    String pom = Files.readString(Path.of("pom.xml"));
    List<String> held =
        Pattern.compile("<include>(lnss/\\w+)/\\*\\*</include>")
            .matcher(pom.substring(pom.indexOf("<id>board</id>")))
            .results()
            .map(found -> found.group(1).replace('/', '.') + ".")
            .toList();
    assertThat(PRODUCT.get(BoardMain.class).getTransitiveDependenciesFromSelf())
        .map(dependency -> dependency.getTargetClass().getBaseComponentType().getName())
        .contains(Receiver.class.getName())
        .noneMatch(
            name -> name.matches("(org\\.(hipparchus|tomlj|apache)|io\\.(moquette|netty))\\..*"))
        .filteredOn(name -> name.startsWith("lnss."))
        .allMatch(name -> held.stream().anyMatch(name::startsWith));
  }

  @Test
  void packagesFormNoCycle() {
    slices().matching("lnss.(*)..").should().beFreeOfCycles().check(PRODUCT);
    slices().matching("lnss.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void everyPackageSaysWhatItIsFor() {
    assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
        .allSatisfy(
            name ->
                assertThat(Path.of("src/main/java", name.replace('.', '/'), "package-info.java"))
                    .exists());
  }
}
