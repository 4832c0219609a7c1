package dev.satchel.desktop.window.metadata;

import static org.assertj.core.api.Assertions.assertThat;

import dev.satchel.client.Item;
import dev.satchel.client.TransactionState;
import dev.satchel.desktop.window.Models;
import dev.satchel.desktop.window.session.GestureQueue;
import dev.satchel.desktop.window.session.GestureTarget;
import dev.satchel.protocol.Metadata;
import dev.satchel.scope.TransactionId;
import dev.satchel.testkit.FileTree;
import java.nio.charset.Charset;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class MetadataViewModelTest {
    @RegisterExtension
    final Models models = new Models();

    @TempDir
    Path temp;

    @BeforeEach
    void serve() {
        models.server()
                .rival()
                .file(models.path("a"), "a")
                .file(models.path("b"), "b")
                .commit();
    }

    @Test
    void manyFilesAreLabelledAtOnceAndAValueThatVariesSaysSo() {
        models.server().rival().label(models.path("a"), "site", "quarry").commit();
        MetadataViewModel editor = models.get(MetadataViewModel.class);
        models.select("a", "b");
        models.until(
                () -> assertThat(editor.pairs().get()).containsExactly(new MetadataViewModel.Pair("site", "", true)));

        editor.key().set(" crew ");
        assertThat(editor.canSet().get()).isFalse();
        editor.value().set("north");
        editor.set();
        editor.remove(editor.pairs().get().get(0));
        models.await(models.commit(), TransactionState.COMMITTED);

        assertThat(models.select("a", "b"))
                .extracting(Item::metadata)
                .containsExactly(Metadata.of("crew", "north"), Metadata.of("crew", "north"));
    }

    @Test
    void aSheetLabelsFilesOfTheFolderThatTheUserIsIn() {
        importSheet("path;depth\r\na;007\r\nb;1,5\r\n");

        models.until(
                () -> assertThat(models.dialogs().said()).containsExactly("Labels for 2 items have been gathered."));
        models.await(models.commit(), TransactionState.COMMITTED);

        models.server()
                .assertThat()
                .hasLabel(models.path("a"), "depth", "007")
                .hasLabel(models.path("b"), "depth", "1,5");
    }

    @Test
    void aSheetThatNamesAMissingFileIsRefusedWholeWithItsLine() {
        importSheet("path,crew\na,north\nabsent,south\n");

        models.until(() -> assertThat(models.dialogs().problems()).hasSize(1));

        assertThat(models.dialogs().problems().remove(0).message()).containsIgnoringCase("line 3");
        assertThat(models.select("a")).extracting(Item::mark).containsExactly(Item.Mark.NONE);
    }

    @Test
    void theUserSaysHowASheetInAnUnknownCodePageReads() {
        models.dialogs().willAnswer("Север");
        models.host()
                .willChoose(FileTree.at(temp)
                        .file("labels.csv", "path,crew\na,Север\n".getBytes(Charset.forName("windows-1251")))
                        .resolve("labels.csv"));

        models.get(ImportViewModel.class).chooseSheet();

        models.until(() -> assertThat(models.select("a"))
                .extracting(Item::metadata)
                .containsExactly(Metadata.of("crew", "Север")));
    }

    private void importSheet(String text) {
        models.host().willChoose(FileTree.at(temp).file("labels.csv", text).resolve("labels.csv"));
        models.get(ImportViewModel.class).chooseSheet();
    }

    @Test
    void aLabelThatIsTypedButNotSetGoesWithTheCommit() {
        MetadataViewModel editor = typeLabel("crew", "north");

        models.await(models.commit(), TransactionState.COMMITTED);

        models.server().assertThat().hasLabel(models.path("a"), "crew", "north");
        assertThat(editor.key().get() + editor.value().get()).isEmpty();
    }

    @Test
    void aCommitThatIsNotTheWindowsOwnRunsTheEditorToo() {
        MetadataViewModel editor = typeLabel("crew", "north");
        GestureTarget target = models.get(GestureQueue.class).target();

        target.workspace().transactions().commit(target.open()).join();

        models.server().assertThat().hasLabel(models.path("a"), "crew", "north");
        models.until(() -> assertThat(editor.key().get()).isEmpty());
    }

    @Test
    void aHalfTypedLabelOrOneTypedForOtherFilesVetoesAndIsKept() {
        MetadataViewModel editor = typeLabel("crew", "");
        models.commit();
        editor.value().set("north");
        models.select("b");
        TransactionId id = models.commit();

        assertThat(models.dialogs().said())
                .satisfiesExactly(
                        half -> assertThat(half).contains("half typed", "press Set", "Vetoed by: label editor"),
                        other -> assertThat(other).contains("typed for other files"));
        assertThat(models.satchel().inspector().get(id).state()).isEqualTo(TransactionState.OPEN);
        assertThat(editor.key().get()).isEqualTo("crew");
    }

    private MetadataViewModel typeLabel(String key, String value) {
        MetadataViewModel editor = models.get(MetadataViewModel.class);
        models.gather(changes -> changes.makeFolder(models.folder().child("new")));
        models.select("a");
        editor.key().set(key);
        editor.value().set(value);
        return editor;
    }
}
