package dev.satchel.testkit.disk;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import org.apache.derby.io.StorageRandomAccessFile;
import org.jspecify.annotations.Nullable;

/** One of Derby's files, whose writes and forces go by way of a {@link FaultyDisk}. */
record FaultyDerbyFile(FaultyDisk disk, OpenFile file, StorageRandomAccessFile real) implements InvocationHandler {
    static Object wrap(FaultyDisk disk, OpenFile file, StorageRandomAccessFile real) {
        return Proxy.newProxyInstance(
                StorageRandomAccessFile.class.getClassLoader(),
                new Class<?>[] {StorageRandomAccessFile.class},
                new FaultyDerbyFile(disk, file, real));
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws IOException {
        if (method.getName().equals("sync")) {
            disk.force(file);
        } else if (method.getName().startsWith("write")) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            call(method, new DataOutputStream(bytes), arguments);
            long size = real.length();
            int length = bytes.size();
            disk.write(file, size, real.getFilePointer(), length, () -> {
                real.write(bytes.toByteArray());
                return true;
            });
        } else {
            return call(method, real, arguments);
        }
        return null;
    }

    private static @Nullable Object call(Method method, Object target, Object[] arguments) throws IOException {
        try {
            return method.invoke(target, arguments);
        } catch (ReflectiveOperationException e) {
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
        }
    }
}
