package dev.satchel.testkit.journey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.satchel.client.AddOptions;
import dev.satchel.client.Bundle;
import dev.satchel.client.Cancellation;
import dev.satchel.client.Credentials;
import dev.satchel.client.Dossier;
import dev.satchel.client.Finding;
import dev.satchel.client.Finding.Check;
import dev.satchel.client.Finding.Verdict;
import dev.satchel.client.RemoteAddress;
import dev.satchel.client.Support;
import dev.satchel.client.TransactionFilter;
import dev.satchel.client.TransactionInfo;
import dev.satchel.client.TransactionState;
import dev.satchel.protocol.Metadata;
import dev.satchel.protocol.Problem;
import dev.satchel.protocol.ProblemCode;
import dev.satchel.protocol.RemotePath;
import dev.satchel.scope.TransactionId;
import dev.satchel.storage.disk.SavedText;
import dev.satchel.storage.settings.SettingsFile;
import dev.satchel.testkit.FileTree;
import dev.satchel.testkit.TestClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupportTest extends Journey {
    @TempDir
    Path desk;

    @Test
    void theDoctorTellsAWorkingRemoteAWrongTokenAndADeadLinkApart() {
        assertThat(examine())
                .containsEntry(Check.JOURNAL, Verdict.OK)
                .containsEntry(Check.CONNECTION, Verdict.OK)
                .containsEntry(Check.TOKEN, Verdict.OK)
                .containsEntry(Check.CLOCK, Verdict.OK);

        client.using(link.uri(), "not-the-token");
        assertThat(examine()).containsEntry(Check.TOKEN, Verdict.FAILED).containsEntry(Check.CLOCK, Verdict.SKIPPED);

        link.goOffline();
        assertThat(examine())
                .containsEntry(Check.CONNECTION, Verdict.FAILED)
                .containsEntry(Check.TOKEN, Verdict.SKIPPED);
    }

    @Test
    void aBundleShowsABlockedTransactionAsTheJournalDoes() {
        TransactionId id = blocked();
        Dossier live = Dossier.of(client.inspector(), id);

        try (Bundle bundle = support().openBundle(bundle(false))) {
            Dossier saved = Dossier.of(bundle, bundle.find(id.text().substring(0, 8)));
            assertThat(saved.conflicts()).hasSize(1);
            assertThat(saved.lastError().map(Problem::requestId)).isPresent();
            assertThat(saved.changes()).hasSize(3);
            assertThat(saved)
                    .usingRecursiveComparison()
                    .withEqualsForType(Path::equals, Path.class)
                    .ignoringFieldsMatchingRegexes(".*stamp")
                    .isEqualTo(live);
            assertThat(bundle.cover().findings())
                    .anyMatch(finding -> finding.text().contains("1 transaction is blocked"));
        }
    }

    @Test
    void aBundleHoldsNoSecretAndNoContent() throws IOException {
        blocked();
        client.satchel()
                .remotes()
                .offer(RemoteAddress.EMBEDDED, new Credentials(null, Map.of("AWS_SECRET_ACCESS_KEY", "wJalrXUtnFEMI")));
        client.queue(changes -> changes.setMetadata(remote("merger.txt"), Metadata.of("pasted", server.token())));
        FileTree.at(client.home())
                .file("logs/satchel.log", "leaked " + server.token() + " and wJalrXUtnFEMI\n")
                .file(SettingsFile.NAME, "# was: open-sesame\n");

        assertThat(everythingIn(bundle(false)))
                .contains("merger.txt", "leaked ***")
                .doesNotContain(server.token(), "wJalrXUtnFEMI", "open-sesame", "confidential");
    }

    @Test
    void aBundleHoldsNoPasswordOfTheProxy(@TempDir Path folder) throws IOException {
        String proxy = "http://ann@127.0.0.1:3128";
        try (TestClient proxied = TestClient.in(folder, Map.of("http.proxy", proxy))) {
            proxied.satchel().remotes().saveSecret(RemoteAddress.parse(proxy), "open-sesame");
            FileTree.at(proxied.home()).file("logs/satchel.log", "leaked open-sesame\n");
            Path zip = desk.resolve("proxied.zip");

            proxied.satchel().support().saveBundle(zip, List.of(), false, Cancellation.never());

            assertThat(everythingIn(zip)).contains("leaked ***").doesNotContain("open-sesame");
        }
    }

    @Test
    void aMaskedBundleHoldsNoNameYetKeepsItsShape() throws IOException {
        TransactionId id = blocked();
        client.queueDownload(at("merger.txt"), downloads);
        FileTree.at(client.home()).file("logs/satchel.log", "2026-01-02T03:04:05Z WARN Scan: merger.txt is odd\n");
        Path zip = bundle(true);

        assertThat(everythingIn(zip).split("[\n{]"))
                .filteredOn(piece -> Stream.of(
                                "merger",
                                "payroll",
                                "ledger",
                                "Zurich",
                                here,
                                local.root().getParent().getFileName().toString())
                        .anyMatch(piece::contains))
                .isEmpty();
        try (Bundle bundle = support().openBundle(zip)) {
            assertThat(bundle.get(id).problem().code()).isEqualTo(ProblemCode.CONFLICT);
            assertThat(bundle.changes(id))
                    .extracting(gathered -> gathered.change().path())
                    .doesNotHaveDuplicates()
                    .contains(bundle.conflicts(id).get(0).conflict().path());
        }
    }

    @Test
    void whatIsNoBundleOrANewerOneIsRefusedInWords() throws IOException {
        byte[] whole = Files.readAllBytes(bundle(false));
        Path cut = Files.write(desk.resolve("cut.zip"), Arrays.copyOf(whole, whole.length / 2));

        assertThatThrownBy(() -> support().openBundle(cut)).hasMessageContaining("not a support bundle");
        assertThatThrownBy(() -> support().openBundle(zipOf("photo.jpg", "")))
                .hasMessageContaining("not a support bundle");
        assertThatThrownBy(() -> support().openBundle(zipOf("bundle.json", "{\"format\":1,\"made\":\"soon\"}")))
                .hasMessageContaining("not a support bundle");
        assertThatThrownBy(() -> support().openBundle(zipOf("bundle.json", "{\"format\":2}")))
                .hasMessageContaining("newer Satchel");
    }

    @Test
    void aSheetHasARowForEachChangeAndNoFormula() throws IOException {
        local.file("=cmd.txt", "x").file("b,\"é\".txt", "yy");
        TransactionId id = client.queue(changes ->
                changes.add(List.of(local.resolve("=cmd.txt"), local.resolve("b,\"é\".txt")), RemotePath.ROOT));
        Path sheet = desk.resolve("out.csv");
        support().export(client.inspector(), List.of(id), Support.Format.CSV, sheet);

        try (CSVParser rows = CSVParser.parse(
                SavedText.read(sheet), CSVFormat.RFC4180.builder().setHeader().get())) {
            assertThat(rows.getRecords())
                    .extracting(row -> row.get("path"), row -> row.get("bytes"), row -> row.get("component"))
                    .containsExactly(tuple("'=cmd.txt", "1", "test"), tuple("b,\"é\".txt", "2", "test"));
        }
    }

    @Test
    void aFilterFindsByStateAgeAndAFilesName() {
        TransactionId id = blocked();
        Instant later = Instant.now().plusSeconds(60);

        assertThat(found(Set.of(TransactionState.BLOCKED), Instant.MIN, "")).containsExactly(id);
        assertThat(found(Set.of(), Instant.MIN, at("PAYROLL"))).containsExactly(id);
        assertThat(found(Set.of(), later, "")).isEmpty();
        assertThat(found(Set.of(), Instant.MIN, "no such words")).isEmpty();
    }

    private List<TransactionId> found(Set<TransactionState> states, Instant since, String text) {
        return new TransactionFilter(states, since, Instant.MAX, text)
                .apply(client.inspector(), Cancellation.never()).stream()
                        .map(TransactionInfo::id)
                        .toList();
    }

    private TransactionId blocked() {
        server.rival()
                .file(at("merger.txt"), "theirs")
                .file(at("payroll"), "old")
                .commit();
        local.file("merger.txt", "confidential");
        TransactionInfo sent = client.send(changes -> {
            changes.add(
                    List.of(local.resolve("merger.txt")),
                    RemotePath.of(here),
                    new AddOptions(Metadata.of("site", "Zurich"), List.of(), files -> {}));
            changes.move(remote("payroll"), remote("ledger"));
            changes.makeFolder(remote("Zurich"));
        });
        assertStopped(sent, TransactionState.BLOCKED, ProblemCode.CONFLICT);
        return sent.id();
    }

    private Support support() {
        return client.satchel().support();
    }

    private List<Finding> findings() {
        return support().examine(client.workspace().address(), Cancellation.never());
    }

    private Map<Check, Verdict> examine() {
        return findings().stream().collect(toMap(Finding::check, Finding::verdict));
    }

    private Path bundle(boolean masked) {
        Path zip = desk.resolve("bundle.zip");
        support().saveBundle(zip, findings(), masked, Cancellation.never());
        return zip;
    }

    private Path zipOf(String name, String text) throws IOException {
        Path file = desk.resolve("other.zip");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
            zip.putNextEntry(new ZipEntry(name));
            zip.write(text.getBytes(UTF_8));
        }
        return file;
    }

    private static String everythingIn(Path file) throws IOException {
        StringBuilder text = new StringBuilder();
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(file))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                text.append(entry.getName()).append(new String(zip.readAllBytes(), UTF_8));
            }
        }
        return text.toString();
    }
}
