package dev.satchel.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.satchel.client.Admin;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class PublicApiTest {
    /** As docs/library.md lists them. */
    private static final Set<String> API = Set.of(
            "dev.satchel.scope",
            "dev.satchel.client",
            "dev.satchel.client.start",
            "dev.satchel.panel",
            "dev.satchel.protocol",
            "dev.satchel.protocol.multipart");

    @Test
    void theApiNamesOnlyItsOwnTypesAndTheJdks() {
        List<JavaMember> members = new ClassFileImporter()
                        .withImportOption(location -> API.stream()
                                .anyMatch(name -> location.matches(Pattern.compile(".*/" + name + "/[^/]+"))))
                        .importPackages(API)
                        .stream()
                        .filter(type ->
                                type.getModifiers().contains(JavaModifier.PUBLIC) && !type.isEquivalentTo(Admin.class))
                        .flatMap(type -> type.getMembers().stream())
                        .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                        .toList();

        assertThat(members).hasSizeGreaterThan(100);
        assertThat(members)
                .filteredOn(member -> !member.getAllInvolvedRawTypes().stream().allMatch(PublicApiTest::isKept))
                .isEmpty();
    }

    private static boolean isKept(JavaClass type) {
        String home = type.getBaseComponentType().getPackageName();
        return home.isEmpty() || home.startsWith("java.") || home.startsWith("javafx.") || API.contains(home);
    }
}
