package dev.satchel.desktop;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.satchel.client.RemoteAddress;
import dev.satchel.protocol.Change;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The arrows between modules and between packages. This module is the one that sees them all. */
class ArchitectureTest {
    private static final String CLIENT = "dev.satchel.client";
    private static final String SERVER = "dev.satchel.server";
    private static final String DESKTOP = "dev.satchel.desktop";

    private static final Set<String> ENLISTING = Set.of("files", "drop", "metadata", "message");

    private static JavaClasses product;

    @BeforeAll
    static void importProduct() {
        String tests = ArchitectureTest.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .getPath();
        product = new ClassFileImporter()
                .withImportOption(location -> !location.contains(tests) && !location.contains("/dev/satchel/testkit/"))
                .importPackages("dev.satchel");
    }

    @AfterAll
    static void freeProduct() {
        product = null;
    }

    @Test
    void onlyTheProgramJoinsClientAndServer() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("scope")
                .definedBy("dev.satchel.scope..")
                .layer("protocol")
                .definedBy("dev.satchel.protocol..")
                .layer("storage")
                .definedBy("dev.satchel.storage..")
                .layer("client")
                .definedBy(CLIENT + "..")
                .layer("server")
                .definedBy(SERVER + "..")
                .layer("desktop")
                .definedBy(DESKTOP + "..")
                .whereLayer("protocol")
                .mayNotAccessAnyLayer()
                .whereLayer("storage")
                .mayOnlyAccessLayers("protocol")
                .whereLayer("client")
                .mayOnlyAccessLayers("scope", "protocol", "storage")
                .whereLayer("server")
                .mayOnlyAccessLayers("protocol", "storage")
                .check(product);
    }

    @Test
    void theScopeNeedsOnlyTheJdkAndKnowsNothingOfFilesSqlOrHttp() {
        classes()
                .that()
                .resideInAPackage("dev.satchel.scope..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.satchel.scope..", "java.lang..", "java.util..", "java.time..", "java.io", "org.jspecify..")
                .check(product);
    }

    @Test
    void noPackagesDependOnEachOtherInACircle() {
        slices().matching("dev.satchel.(**)").should().beFreeOfCycles().check(product);
    }

    @Test
    void theClientsApiKnowsNothingOfWhatIsBehindIt() {
        forbid(CLIENT, CLIENT + ".*..");
    }

    @Test
    void dataFlowsFromGatheringThroughTheOutboxToARemote() {
        // Each may use only those after it.
        List<String> stages =
                List.of("facade", "support", "gather", "deliver", "journal", "remotes", "remote", "platform");
        for (int stage = 1; stage < stages.size(); stage++) {
            forbid(
                    CLIENT + "." + stages.get(stage) + "..",
                    Stream.concat(stages.stream().limit(stage), Stream.of("config", "start"))
                            .map(earlier -> CLIENT + "." + earlier + "..")
                            .toArray(String[]::new));
        }
    }

    @Test
    void onlyTheWiringNamesAKindOfRemote() {
        confine(CLIENT + ".remotes.*..", CLIENT + ".remotes.*..", CLIENT + ".facade", CLIENT + ".config");
    }

    @Test
    void onlyARemoteLooksAtItsScheme() {
        noClasses()
                .that()
                .resideOutsideOfPackage(CLIENT + ".remotes..")
                .should()
                .callMethod(RemoteAddress.class, "scheme")
                .check(product);
    }

    @Test
    void kindsOfRemoteShareOnlyThePlainFileEngine() {
        slices().matching(CLIENT + ".remotes.(*)..")
                .that(DescribedPredicate.describe(
                        "are a kind", slice -> !slice.getNamePart(1).equals("plain")))
                .should()
                .notDependOnEachOther()
                .check(product);
    }

    @Test
    void noInternalClassSharesItsNameWithAnother() {
        assertThat(product.stream()
                        .filter(type ->
                                type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                        .collect(groupingBy(JavaClass::getSimpleName))
                        .values())
                .hasSizeGreaterThan(500)
                .filteredOn(same -> same.size() > 1)
                .isEmpty();
    }

    @Test
    void chunksStayInsideTheSatchelRemote() {
        noClasses()
                .that()
                .resideInAnyPackage(CLIENT + "..", DESKTOP + "..")
                .and()
                .resideOutsideOfPackage(CLIENT + ".remotes.satchel..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.satchel.protocol.chunk..")
                .check(product);
    }

    @Test
    void theCatalogAndTheStoreKnowNothingOfEachOtherOrOfHttp() {
        forbid(SERVER + ".catalog..", SERVER + ".store..", "org.eclipse.jetty..");
        forbid(SERVER + ".store..", SERVER + ".catalog..", "org.eclipse.jetty..");
    }

    @Test
    void sqlStaysInTheJournalAndTheCatalog() {
        confine("java.sql..", CLIENT + ".journal..", SERVER + ".catalog..", "dev.satchel.storage.sql..");
    }

    @Test
    void theWindowAndTheCommandLineAreSeparateFacesOfTheClient() {
        forbid(DESKTOP + ".cli..", DESKTOP + ".window..");
        for (String face : List.of(DESKTOP + ".cli..", DESKTOP + ".window..")) {
            forbid(face, CLIENT + ".journal..", CLIENT + ".gather", CLIENT + ".deliver..", CLIENT + ".remote..");
        }
        forbid(DESKTOP + ".window..", DESKTOP + ".cli..", SERVER + "..");
    }

    @Test
    void theCommandLineWorksWithoutJavaFx() {
        confine("javafx..", DESKTOP + ".window..", "dev.satchel.panel");
        confine("dev.satchel.panel", DESKTOP + ".window..", "dev.satchel.panel");
    }

    @Test
    void theComponentsThatEnlistKnowNothingOfEachOther() {
        slices().matching(DESKTOP + ".window.(*)..")
                .that(DescribedPredicate.describe("enlist", slice -> ENLISTING.contains(slice.getNamePart(1))))
                .should()
                .notDependOnEachOther()
                .check(product);
    }

    @Test
    void theShellNamesNoPanel() {
        noClasses()
                .that()
                .resideInAPackage(DESKTOP + ".window.shell")
                .should()
                .dependOnClassesThat(resideInAPackage(DESKTOP + ".window..")
                        .and(resideOutsideOfPackages("..shell", "..session", "..ui")))
                .check(product);
    }

    @Test
    void kindsOfChangeAreToldApartByASwitchThatTheCompilerChecks() {
        assertThat(product.stream().flatMap(type -> type.getInstanceofChecks().stream()))
                .isNotEmpty()
                .filteredOn(check -> check.getRawType().isAssignableTo(Change.class))
                .isEmpty();
    }

    @Test
    void aViewModelTouchesNoControl() {
        noClasses()
                .that()
                .haveSimpleNameEndingWith("ViewModel")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("javafx.scene..", "javafx.stage..")
                .check(product);
    }

    @Test
    void everyPackageSaysWhatItIsFor() {
        assertThat(product.stream().map(JavaClass::getPackage).distinct())
                .filteredOn(each -> !each.isAnnotatedWith(NullMarked.class))
                .as("packages with no package-info.java that is @NullMarked")
                .isEmpty();
    }

    private static void forbid(String from, String... to) {
        noClasses()
                .that()
                .resideInAPackage(from)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(to)
                .check(product);
    }

    private static void confine(String used, String... users) {
        noClasses()
                .that()
                .resideOutsideOfPackages(users)
                .should()
                .dependOnClassesThat()
                .resideInAPackage(used)
                .check(product);
    }
}
