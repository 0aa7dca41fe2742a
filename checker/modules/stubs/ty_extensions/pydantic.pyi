"""What Pydantic converts to each scalar type outside strict mode. `LaxX` is the input for `X`."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from ipaddress import IPv4Address, IPv4Interface, IPv4Network, IPv6Address, IPv6Interface, IPv6Network
from pathlib import Path
from re import Pattern
from uuid import UUID

type LaxBool = float | str | bytes | Decimal
type LaxByteSize = float | str | Decimal
type LaxBytes = bytes | bytearray | str
type LaxDate = date | float | str | bytes | Decimal
type LaxDatetime = datetime | date | float | str | bytes | Decimal
type LaxDecimal = Decimal | float | str
type LaxFloat = float | str | bytes | Decimal | Fraction
type LaxInt = float | str | bytes | Decimal | Fraction | Enum
type LaxPath = Path | str
type LaxStr = str | bytes | bytearray | Enum
type LaxTime = time | float | str | bytes | Decimal
type LaxTimedelta = timedelta | float | str | bytes | Decimal
type LaxUUID = UUID | str | bytes
type LaxStrPattern = Pattern[str] | str
type LaxBytesPattern = Pattern[bytes] | bytes
type LaxIPv4Address = IPv4Address | int | str | bytes
type LaxIPv4Interface = IPv4Interface | LaxIPv4Address | tuple[object, object]
type LaxIPv4Network = IPv4Network | LaxIPv4Address | tuple[object, object]
type LaxIPv6Address = IPv6Address | int | str | bytes
type LaxIPv6Interface = IPv6Interface | LaxIPv6Address | tuple[object, object]
type LaxIPv6Network = IPv6Network | LaxIPv6Address | tuple[object, object]
