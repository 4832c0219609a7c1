/** The little that the journal and the catalog need above JDBC: statements, migrations and booting Derby. */
@NullMarked
package dev.satchel.storage.sql;

import org.jspecify.annotations.NullMarked;
