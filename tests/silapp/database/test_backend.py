from django.db import connection


def test_a_connection_is_checked_without_a_query_and_known_to_be_lost_when_the_server_hangs_up(db):
    other = connection.copy()
    other.ensure_connection()
    with connection.cursor() as cursor:
        process = other.connection.info.backend_pid
        assert other.is_usable()
        cursor.execute("SELECT query FROM pg_stat_activity WHERE pid = %s", [process])
        assert cursor.fetchone()[0] != "SELECT 1"
        cursor.execute("SELECT pg_terminate_backend(%s, 20000)", [process])
    assert not other.is_usable()
    other.close()
