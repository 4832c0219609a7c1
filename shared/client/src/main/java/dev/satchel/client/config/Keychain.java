package dev.satchel.client.config;

import java.io.IOException;

/** Where the system keeps passwords. A call may wait for the user to unlock it, and fails if it cannot be used. */
interface Keychain {
    String read(String account) throws IOException;

    void write(String account, String secret) throws IOException;

    void delete(String account) throws IOException;
}
