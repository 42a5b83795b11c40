from unittest.mock import Mock

from components import gunicorn_settings


def test_only_a_crowded_worker_hangs_up_on_a_user():
    page, *moves, later = Mock(method="GET"), *(Mock(method="POST") for _ in range(4))
    for request in (*moves, page):
        gunicorn_settings.pre_request(None, request)
    for request in (*moves, page):
        gunicorn_settings.post_request(None, request)
    gunicorn_settings.pre_request(None, later)
    gunicorn_settings.post_request(None, later)
    assert [request.force_close.called for request in (page, *moves, later)] == [False, False, False, True, False]
