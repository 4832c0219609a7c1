package dev.satchel.client.publish;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import dev.satchel.protocol.RemotePath;
import dev.satchel.protocol.SatchelException;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LocalNamesTest {
    @ParameterizedTest
    @ValueSource(strings = {"con.txt", "NUL", "a.", "a ", "a:b", "a\\..\\b", "what?"})
    void windowsIsToldBeforehandOfANameThatItCannotHold(String name) throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            LocalNames names = new LocalNames(windows.getPath("C:\\work"));

            assertThatThrownBy(() -> names.claim(RemotePath.of(name))).hasMessageContaining(name);
        }
    }

    @Test
    void aDiskThatIsBlindToCaseIsToldOfBothNames() throws IOException {
        try (FileSystem mac = Jimfs.newFileSystem(Configuration.osX())) {
            LocalNames names = new LocalNames(mac.getPath("/work"));
            names.claim(RemotePath.of("a.md"));
            names.claim(RemotePath.of("con.txt"));

            assertThatThrownBy(() -> names.claim(RemotePath.of("A.md"))).hasMessageContainingAll("a.md", "A.md");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"..\\outside", "C:\\outside", "\\outside", "a\\b"})
    void aNameThatWindowsWouldReadAsAPathLeadsNowhere(String name) throws IOException {
        try (FileSystem windows = Jimfs.newFileSystem(Configuration.windows())) {
            Path destination = windows.getPath("C:\\work");

            assertThatThrownBy(() -> Disk.resolve(destination, RemotePath.of(name)))
                    .isInstanceOf(SatchelException.class);
        }
    }
}
