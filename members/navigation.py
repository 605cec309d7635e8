from exchange.web.navigation import Link

LINKS: list[Link] = []
