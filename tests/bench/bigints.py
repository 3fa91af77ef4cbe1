def digit_sum(n):
    total = 0
    while n > 0:
        total += n % 10
        n //= 10
    return total


def main():
    factorial, total = 1, 0
    for i in range(1, 3001):
        factorial *= i
        if i % 100 == 0:
            total += digit_sum(factorial)
    return total


print(main())
