def main():
    count, n = 0, 2
    while n < 1000000:
        d = 2
        while d * d <= n and n % d != 0:
            d += 1
        if d * d > n:
            count += 1
        n += 1
    return count


print(main())
